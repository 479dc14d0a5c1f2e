// CfRadial 1, with all rays in the root group, and CfRadial 2, with a group for each sweep.
import { findVariable, saysSimulated, textAttribute } from '../../../formats/cf/attributes.js';
import { readSite } from '../../../formats/cf/site.js';
import { readScalar } from '../../../formats/cf/values.js';
import type { Dataset, Group } from '../../../formats/dataset.js';
import { checkLimit, LIMITS } from '../../../formats/limits.js';
import type { ReadOptions } from '../../read-options.js';
import type { Reader } from '../../reader.js';
import type { ProfileRecord, ScanningRadarRecord } from '../../records.js';
import { findField, findScanVariables, lackOfReflectivity } from './cfradial-fields.js';
import { readRays, readSweeps } from './cfradial-sweeps.js';
import { profileFields, readDielectricFactor, readGates, requireVariable } from '../coordinates.js';
import { armCorrections, undoCorrections } from '../corrections.js';
import { settleFrequency, statedFrequencyGhz, type Frequency } from '../frequency.js';
import { readNyquist } from '../nyquist.js';
import { kazrName } from '../zenith/kazr.js';
import { profileRecord } from '../profiles.js';
import { gatherSweeps, isVertical, type Rays } from './sweeps.js';

/** From here up, a radar that points upward is a cloud radar, not a weather radar in its calibration scan. */
const CLOUD_RADAR_GHZ = 20;
const LONGEST_VERTICAL_SCAN_S = 900;

interface Part {
  readonly group: Group;
  readonly rays: Rays;
}

export const cfradial: Reader<Dataset> = {
  recognises: (file) => (hasRays(file) ? isRadar(file) : sweepGroups(file).length > 0),

  read(file, options) {
    const groups = hasRays(file) ? [file] : sweepGroups(file);
    const rayCount = groups.reduce((sum, group) => sum + (group.variable('time')?.shape.at(0) ?? 0), 0);
    checkLimit(file.file, rayCount, LIMITS.times, 'rays');
    const parts = groups.map((group) => ({ group, rays: readRays(group, file) }));
    const holders = new Set([file, groups[0], file.group('radar_parameters') ?? file]);
    const statedGhz = [...holders].map(statedFrequencyGhz).find(Number.isFinite) ?? NaN;
    const frequency = settleFrequency(statedGhz, file, options);
    if (!parts.every((part) => staresUpward(part, frequency)))
      return [scanningRecord(file, parts, frequency, options)];
    return parts.map((part) => zenithRecord(file, part, frequency, options));
  },
};

function hasRays(group: Group): boolean {
  return ['azimuth', 'elevation', 'range'].every((name) => group.variable(name));
}

/** Doppler lidars have rays too, and old Cloudnet files have a fixed azimuth and elevation. */
function isRadar(file: Dataset): boolean {
  const saysSo = /radial/i.test(
    ['Conventions', 'Sub_conventions', 'version'].map((name) => textAttribute(file, name)).join(),
  );
  if (saysSo || findVariable(file, 'sweep_start_ray_index', 'sweep_mode', 'fixed_angle'))
    return !/lidar/i.test(file.variable('instrument_type')?.readText().at(0) ?? '');
  return (
    file.variable('elevation')?.shape.length === 1 &&
    !file.variable('Zh') &&
    !!findVariable(file, 'DBZ', 'DBZH', 'reflectivity')
  );
}

function sweepGroups(file: Dataset): Group[] {
  const listed = findVariable(file, 'sweep_group_name', 'sweep_group_names')?.readText() ?? [];
  const numbered = file.memberNames.filter((name) => /^sweep_?\d+$/.test(name));
  numbered.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  // Some writers list names that are not those of their groups.
  return [...new Set([...listed, ...numbered])].flatMap((name) => file.group(name) ?? []).filter(hasRays);
}

function staresUpward({ group, rays }: Part, { frequencyGhz }: Frequency): boolean {
  // Profiles share their gates, so ragged rays stay a sweep.
  if (group.variable('ray_n_gates') && group.variable('ray_start_index')) return false;
  const { elevationDeg, timeS } = rays;
  let [pointed, upward] = [0, 0];
  for (let ray = 0; ray < elevationDeg.length; ray++) {
    if (Math.abs(elevationDeg[ray]) <= 360) pointed++;
    if (isVertical(elevationDeg[ray])) upward++;
  }
  if (upward < 0.9 * pointed) return false;
  return (
    frequencyGhz >= CLOUD_RADAR_GHZ || Math.abs(timeS[timeS.length - 1] - timeS[0]) > LONGEST_VERTICAL_SCAN_S
  );
}

function scanningRecord(
  file: Dataset,
  parts: Part[],
  frequency: Frequency,
  options: ReadOptions,
): ScanningRadarRecord {
  const used = parts.flatMap(({ group, rays }) => {
    const variables = findScanVariables(group, options);
    return variables ? [{ group, rays, variables }] : [];
  });
  if (used.length === 0) throw lackOfReflectivity(parts[0].group);
  const warnings = [...frequency.warnings];
  const fields = used.flatMap(({ variables: v }) => [v.reflectivity, v.differentialPhase, v.correlation]);
  const parameters = file.group('radar_parameters') ?? file;
  const beamWidthDeg = readScalar(findVariable(parameters, 'radar_beam_width_v', 'radar_beam_width_h'));
  const site = readSite(file);
  const { sweeps, startS, endS } = gatherSweeps(
    file.file,
    used.flatMap(({ group, rays, variables }) => readSweeps(group, rays, variables, warnings)),
  );
  return {
    kind: 'scanning-radar',
    path: file.file,
    format: formatOf(file, parts[0]),
    site,
    sweeps,
    startS,
    endS,
    fields: [...new Set(fields.flatMap((variable) => variable?.name ?? []))],
    simulated: saysSimulated(file),
    frequencyGhz: frequency.frequencyGhz,
    notes: frequency.notes,
    warnings: [...new Set(warnings)],
    dielectricFactor: readDielectricFactor(file.group('radar_calibration') ?? file),
    calibrated: true,
    beamWidthDeg: beamWidthDeg > 0 ? beamWidthDeg : NaN,
    attenuationCorrected: used.some(({ variables }) => variables.attenuationCorrected),
  };
}

function zenithRecord(file: Dataset, part: Part, frequency: Frequency, options: ReadOptions): ProfileRecord {
  const { group, rays } = part;
  const reflectivity = findField(group, 'reflectivity', options);
  if (!reflectivity) throw lackOfReflectivity(group);
  const [velocity, signalToNoise] = (['velocity', 'signalToNoise'] as const).map((role) =>
    findField(group, role, options),
  );
  const fields = profileFields(group, { reflectivity, velocity, signalToNoise }, { positive: 'up' });
  const kazr = kazrName(file);
  return profileRecord(file, {
    format: kazr ? `${kazr} (CfRadial)` : formatOf(file, part),
    site: readSite(file),
    frequency,
    timeS: rays.timeS,
    heightM: readGates(requireVariable(group, 'range')),
    zenithAngleDeg: rays.elevationDeg.map((angle) => (Math.abs(angle) <= 360 ? 90 - angle : NaN)),
    ...fields,
    ...undoCorrections(group, fields.reflectivity, armCorrections(group, reflectivity), options),
    nyquistVelocityMS: readNyquist(group, fields.velocity),
    dielectricFactor: readDielectricFactor(file.group('radar_calibration') ?? file),
  });
}

function formatOf(file: Dataset, { group }: Part): string {
  return group === file ? 'CfRadial 1' : 'CfRadial 2';
}
