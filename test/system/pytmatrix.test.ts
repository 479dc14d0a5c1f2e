// The mapping in docs/pytmatrix.md, against pytmatrix itself.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { scatterMatricesSync, scatterSync } from '../../bindings/core/scattering/index.js';
import { randomDirection, randomSpheroid, relativeError } from '../scattering/support.js';
import { seededRandom } from '../support/random.js';

const SCRIPT = `
import json, sys
from pytmatrix import orientation, tmatrix
answers = []
for c in json.load(sys.stdin):
    m, i, s, a = c["refractiveIndex"], c["incident"], c["scattered"], c.get("axis", {"zenithDeg": 0, "azimuthDeg": 0})
    t = tmatrix.Scatterer(radius=c["diameterMm"] / 2, wavelength=c["wavelengthMm"], m=complex(m["real"], m["imag"]),
                          axis_ratio=1 / c["axisRatio"], ddelt=1e-7, ndgs=4, n_alpha=32, n_beta=20)
    t.set_geometry((i["zenithDeg"], s["zenithDeg"], i["azimuthDeg"], s["azimuthDeg"], a["azimuthDeg"], a["zenithDeg"]))
    if "cantingSdDeg" in c:
        t.orient, t.or_pdf = orientation.orient_averaged_fixed, orientation.gaussian_pdf(c["cantingSdDeg"])
    S, Z = t.get_SZ()
    answers.append({"s": [part for x in S.ravel() for part in (x.real, x.imag)], "z": Z.ravel().tolist()})
print(json.dumps(answers))`;

const python = (script, input) =>
  spawnSync(process.env.RAINCOLUMN_PYTHON ?? 'python3', ['-c', script], { input, encoding: 'utf8' });

it.skipIf(python('import pytmatrix').status !== 0)("gives pytmatrix's S and Z, element for element", () => {
  const random = seededRandom(1);
  const cases = Array.from({ length: 40 }, (_, i) => ({
    ...randomSpheroid(random, 2),
    incident: randomDirection(random),
    scattered: randomDirection(random),
    ...(i % 4 ? { axis: randomDirection(random) } : { cantingSdDeg: 20 }),
  }));
  const answers = JSON.parse(python(SCRIPT, JSON.stringify(cases)).stdout);
  cases.forEach((particle, i) => {
    const { amplitudeMm, phaseMm2 } = scatterMatricesSync(particle);
    const { s, z } = answers[i];
    const parts = amplitudeMm.flat().flatMap(({ real, imag }) => [real, imag]);
    parts.forEach((part, j) => expect(Math.abs(part - s[j]) / Math.sqrt(z[0])).toBeLessThan(1e-4));
    phaseMm2.flat().forEach((value, j) => expect(Math.abs(value - z[j]) / z[0]).toBeLessThan(1e-4));
  });
});

const RADAR_SCRIPT = `
import json, sys, numpy
from pytmatrix import orientation, radar, scatter, tmatrix
def averaged(t):  # Its own rule takes in azimuths at right angles, and is then 5e-4 off on one of these cases.
    nodes, weights = numpy.polynomial.legendre.leggauss(40)
    weights = weights * t.or_pdf(90 + 90 * nodes)
    terms = [(w, t.get_SZ_single(alpha=a, beta=90 + 90 * x)) for x, w in zip(nodes, weights) for a in range(7, 360, 15)]
    return [sum(w * matrices[i] for w, matrices in terms) / (24 * weights.sum()) for i in (0, 1)]
answers = []
for c in json.load(sys.stdin):
    m, cylinder = c["refractiveIndex"], c.get("shape") == "cylinder"
    t = tmatrix.Scatterer(radius=c["diameterMm"] / 2, wavelength=c["wavelengthMm"], m=complex(m["real"], m["imag"]),
                          axis_ratio=1 / c["axisRatio"], shape=-2 if cylinder else -1, ddelt=1e-5 if cylinder else 1e-7,
                          ndgs=4)
    if "orientation" in c or "cantingMeanDeg" in c:
        t.orient = averaged
        t.or_pdf = orientation.uniform_pdf() if "orientation" in c else orientation.gaussian_pdf(c["cantingSdDeg"], c["cantingMeanDeg"])
    t.set_geometry((90, 90, 0, 180, 0, 0))
    answer = {"backHMm2": radar.radar_xsect(t), "backVMm2": radar.radar_xsect(t, False)}
    t.set_geometry((90, 90, 0, 0, 0, 0))
    answer |= {"extHMm2": scatter.ext_xsect(t), "extVMm2": scatter.ext_xsect(t, False)}
    if c.get("totals"):
        answer |= {"scaHMm2": scatter.sca_xsect(t), "albedoV": scatter.ssa(t, False), "asymmetryH": scatter.asym(t)}
    answers.append(answer)
print(json.dumps(answers))`;

it.skipIf(python('import pytmatrix').status !== 0)(
  "gives pytmatrix's cylinders, totals and averages over tilts",
  () => {
    const random = seededRandom(2);
    const cases = [
      ...[0.5, 1, 2].map((axisRatio) => ({
        ...randomSpheroid(random, 1.5),
        refractiveIndex: { real: 1.78, imag: 0.003 },
        shape: 'cylinder',
        axisRatio,
      })),
      ...[
        { totals: true },
        { totals: true },
        { orientation: 'random' },
        { cantingMeanDeg: 60, cantingSdDeg: 20 },
      ].map((rest) => ({ ...randomSpheroid(random, 2), ...rest })),
    ];
    const answers = JSON.parse(python(RADAR_SCRIPT, JSON.stringify(cases)).stdout);
    cases.forEach((particle, i) => {
      const { totals, ...result } = scatterSync(particle);
      // pytmatrix stops a cylinder's series early, and is then itself up to 1.8 % off.
      const bound = particle.shape === 'cylinder' ? 0.02 : 1e-4;
      for (const [name, value] of Object.entries(answers[i]))
        expect(relativeError({ ...result, ...totals }[name], value), `${i} ${name}`).toBeLessThan(bound);
    });
  },
);
