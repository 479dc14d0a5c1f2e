// Stored numbers to quantities, by sections 2.5.1 (missing data) and 8.1 (packing) of the CF conventions.
import { decodeF32, decodeF64, NUMBER_TYPES, type Encoding, type NumberType } from '../../core/decoding.js';
import { FileError } from '../../errors.js';
import type { Slab, Variable } from '../dataset.js';
import { numberAttribute, numbersAttribute, textAttribute } from './attributes.js';
import { conversion, type Conversion } from './units.js';

export interface ValueOptions {
  /** The units wanted. A variable whose own units cannot be converted to them is refused. */
  readonly units?: string;
  /** The format's units, for a variable that states none. Without this, such a variable is taken to be in `units`. */
  readonly assumedUnits?: string;
  /** For formats whose stated valid range is known to cut off real values. */
  readonly ignoreValidRange?: boolean;
}

/** What the NetCDF library leaves where nothing was written. Bytes have no value to spare for that. */
export const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
};

type Packing = Omit<Encoding, 'bigEndian'> & { readonly scale: number; readonly offset: number };

/** A variable, or a slab of it, unpacked and in the units wanted, with NaN for what is missing or invalid. */
export function readValues(variable: Variable, options: ValueOptions & Slab = {}): Float64Array {
  const encoding = encodingOf(variable, options);
  return decodeF64(variable.readBytes(options), encoding);
}

/** The first value of a variable that is not missing; NaN if there is none, or no variable of numbers. */
export function readScalar(variable: Variable | undefined, options: ValueOptions = {}): number {
  if (!variable || isText(variable) || variable.shape.includes(0)) return NaN;
  const slab = { count: variable.shape.map(() => 1) };
  const first = decodeF64(variable.readBytes(slab), encodingOf(variable, options))[0];
  if (!Number.isNaN(first) || variable.shape.length === 0) return first;
  return readValues(variable, options).find((value) => !Number.isNaN(value)) ?? NaN;
}

/** A slab of a large field, in single precision. */
export function readSingles(variable: Variable, encoding: Encoding, slab: Slab): Float32Array {
  return decodeF32(variable.readBytes(slab), encoding);
}

export function encodingOf(variable: Variable, options: ValueOptions = {}): Encoding {
  const { type, missing, lowest, highest, scale, offset } = packingOf(variable, numberTypeOf(variable));
  const units = unitConversion(variable, options);
  return {
    type,
    bigEndian: variable.bigEndian,
    missing,
    lowest: options.ignoreValidRange ? undefined : lowest,
    highest: options.ignoreValidRange ? undefined : highest,
    scale: scale * units.scale,
    offset: offset * units.scale + units.offset,
  };
}

function packingOf(variable: Variable, stored: NumberType): Packing {
  const fill = numbersAttribute(variable, '_FillValue').at(0) ?? DEFAULT_FILLS[stored] ?? NaN;
  // Most variables are plain, and a radar's file has a dozen to read.
  if (!variable.attributeNames.some(isAboutPacking)) {
    const missing = [stored === 'float32' ? Math.fround(fill) : fill].filter(Number.isFinite);
    return { type: stored, missing, lowest: undefined, highest: undefined, scale: 1, offset: 0 };
  }
  const unsigned = stored.startsWith('int') && textAttribute(variable, '_Unsigned')?.toLowerCase() === 'true';
  const scale = numberAttribute(variable, 'scale_factor') ?? 1;
  const offset = numberAttribute(variable, 'add_offset') ?? 0;
  const isPacked = !stored.startsWith('float') && (scale !== 1 || offset !== 0);

  const asStored = (value: number): number => {
    if (stored === 'float32') return Math.fround(value);
    return unsigned && value < 0 ? value + 256 ** NUMBER_TYPES[stored] : value;
  };
  // CF wants markers and limits packed like the data, but a floating-point one beside packed integers is not.
  const isUnpacked = (name: string): boolean => {
    const attribute = isPacked ? variable.attribute(name) : undefined;
    return typeof attribute === 'object' && attribute.type.startsWith('float');
  };
  const packed = (name: string): number[] =>
    numbersAttribute(variable, name).map(
      isUnpacked(name) ? (x) => Math.round((x - offset) / scale) : asStored,
    );

  const markers = [fill, ...numbersAttribute(variable, 'missing_value')].map(asStored);
  const missing = [...new Set([...markers, ...packed('missing_value')])].filter(Number.isFinite);
  const { lowest, highest } = validRange(packed);
  return { type: unsigned ? (`u${stored}` as NumberType) : stored, missing, lowest, highest, scale, offset };
}

function isAboutPacking(name: string): boolean {
  return /^(_unsigned|scale_factor|add_offset|missing_value|valid_)/i.test(name);
}

export function isText({ type }: Variable): boolean {
  return type === 'char' || type === 'string';
}

export function numberTypeOf({ type, file, name }: Variable): NumberType {
  if (type === 'char' || type === 'string')
    throw new FileError(file, `has text in ${name}, where numbers belong`);
  return type;
}

function validRange(limitsOf: (name: string) => number[]): Pick<Encoding, 'lowest' | 'highest'> {
  const range = limitsOf('valid_range');
  const [lowest, highest] = (
    range.length === 2 ? range : [limitsOf('valid_min')[0], limitsOf('valid_max')[0]]
  ).map((limit) => (Number.isFinite(limit) ? limit : undefined));
  // A negative scale turns unpacked limits round.
  const reversed = lowest !== undefined && highest !== undefined && lowest > highest;
  return reversed ? { lowest: highest, highest: lowest } : { lowest, highest };
}

function unitConversion(variable: Variable, { units, assumedUnits }: ValueOptions): Conversion {
  if (units === undefined) return { scale: 1, offset: 0 };
  const stated = textAttribute(variable, 'units', 'unit') ?? assumedUnits ?? units;
  const found = conversion(stated, units);
  if (found) return found;
  const reason = `has ${variable.name} in ${JSON.stringify(stated)}, which cannot be converted to ${units}`;
  throw new FileError(variable.file, reason);
}
