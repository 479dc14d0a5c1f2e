// Cloudnet's radar files, and the radar's part of its categorize files.
import { dielectricFactor, waterPermittivity } from '../../core/rain/permittivity.js';
import { findVariable, textAttribute } from '../../formats/cf/attributes.js';
import { readSite } from '../../formats/cf/site.js';
import type { Dataset, Variable } from '../../formats/dataset.js';
import type { ReadOptions } from '../read-options.js';
import type { Reader } from '../reader.js';
import type { Site } from '../records.js';
import {
  findFields,
  readGates,
  readHeights,
  readNyquist,
  readPerRow,
  requireVariable,
  type FieldNames,
} from './coordinates.js';
import { cannotUndo, undoCorrections, type Correction } from './corrections.js';
import { readFrequency } from './frequency.js';
import { profileRecord } from './profiles.js';
import { readProfileTimes } from './profile-times.js';

const NAMES: FieldNames = {
  reflectivity: ['Zh', 'Z'],
  velocity: ['v'],
  signalToNoise: ['SNR'],
  positive: 'up',
};
const GAS = 'radar_gas_atten';
const LIQUID = 'radar_liquid_atten';
const HYDROMETEORS = [LIQUID, 'radar_rain_atten', 'radar_melting_atten'];

export const cloudnet: Reader<Dataset> = {
  recognises: (file) =>
    textAttribute(file, 'cloudnet_file_type') === 'radar' ||
    isCategorize(file) ||
    (file.variable('Zh')?.shape.length === 2 && !!findVariable(file, 'range', 'height')),

  read(file, options) {
    const timeS = readProfileTimes(file);
    const site = readSite(file);
    const frequency = readFrequency(file, options);
    const fields = findFields(file, NAMES, options);
    const { variable } = fields.reflectivity;
    // A micro rain radar's Zh is METEK's Ze, to which its estimate of the path's attenuation has been added.
    if (file.variable('pia') && variable.name === 'Zh') throw cannotUndo(variable);
    const zenithAngle = file.variable('zenith_angle');
    const corrections = isCategorize(file) && variable.name === 'Z' ? correctionsOf(file, variable) : [];
    // Cloudnet's convention: a cloud at 273 K has one reflectivity at all frequencies.
    const atFreezing =
      /cloud at 273\s*K/.test(textAttribute(variable, 'comment') ?? '') && frequency.frequencyGhz > 0;
    return [
      profileRecord(file, {
        format: isCategorize(file) ? 'Cloudnet categorize' : 'Cloudnet radar',
        site,
        frequency,
        timeS,
        heightM: heightsOf(file, site, options),
        zenithAngleDeg: zenithAngle && readPerRow(zenithAngle, timeS.length, 'degree'),
        ...fields,
        ...undoCorrections(file, fields.reflectivity, corrections),
        nyquistVelocityMS: readNyquist(file, fields.velocity),
        dielectricFactor: atFreezing ? dielectricFactor(waterPermittivity(frequency.frequencyGhz, 0)) : NaN,
      }),
    ];
  },
};

function isCategorize(file: Dataset): boolean {
  const saysSo = textAttribute(file, 'cloudnet_file_type') === 'categorize';
  return (saysSo || !!findVariable(file, 'category_bits', GAS)) && !!file.variable('Z');
}

/** Gas and liquid are always corrected for. Newer files add rain and the melting layer, and name them in a comment. */
function correctionsOf(file: Dataset, reflectivity: Variable): Correction[] {
  const comment = textAttribute(reflectivity, 'comment') ?? '';
  return [GAS, ...HYDROMETEORS].flatMap((name) => {
    const variable = file.variable(name);
    if (!variable && (name === GAS || name === LIQUID || comment.includes(name)))
      throw cannotUndo(reflectivity);
    return variable ? [{ variable, sparse: name !== GAS }] : [];
  });
}

function heightsOf(file: Dataset, site: Site, options: ReadOptions): Float64Array {
  const height = file.variable('height');
  const range = file.variable('range');
  if (range && (height?.shape.length !== 1 || Number.isNaN(site.altitudeM))) return readGates(range);
  return readHeights(requireVariable(file, 'height', 'range'), 'sea', site, options);
}
