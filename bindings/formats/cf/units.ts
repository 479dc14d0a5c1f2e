import { DAY_S } from '../../core/time.js';

/** A value in the second unit is `scale` times the value in the first, plus `offset`. */
export interface Conversion {
  readonly scale: number;
  readonly offset: number;
}

/** A multiple of a product of base units, whose exponents are those of length, time, mass and angle. */
type Unit = readonly [scale: number, length: number, time: number, mass: number, angle: number];

const SPELLINGS: readonly (readonly [names: string, Unit])[] = [
  ['m meter meters metre metres', [1, 1, 0, 0, 0]],
  ['km kilometer kilometers kilometre kilometres', [1e3, 1, 0, 0, 0]],
  ['cm centimeter centimeters centimetre centimetres', [1e-2, 1, 0, 0, 0]],
  ['mm millimeter millimeters millimetre millimetres', [1e-3, 1, 0, 0, 0]],
  ['um µm micron microns micrometer micrometers micrometre micrometres', [1e-6, 1, 0, 0, 0]],
  ['in inch inches', [0.0254, 1, 0, 0, 0]],
  ['ft foot feet', [0.3048, 1, 0, 0, 0]],
  ['s sec secs second seconds', [1, 0, 1, 0, 0]],
  ['ms msec msecs millisecond milliseconds', [1e-3, 0, 1, 0, 0]],
  ['us µs usec usecs microsecond microseconds', [1e-6, 0, 1, 0, 0]],
  ['ns nanosecond nanoseconds', [1e-9, 0, 1, 0, 0]],
  ['min mins minute minutes', [60, 0, 1, 0, 0]],
  ['h hr hrs hour hours', [3600, 0, 1, 0, 0]],
  ['d day days', [DAY_S, 0, 1, 0, 0]],
  ['hz hertz s-1', [1, 0, -1, 0, 0]],
  ['khz', [1e3, 0, -1, 0, 0]],
  ['mhz', [1e6, 0, -1, 0, 0]],
  ['ghz', [1e9, 0, -1, 0, 0]],
  ['kg kilogram kilograms', [1, 0, 0, 1, 0]],
  ['g gm gram grams', [1e-3, 0, 0, 1, 0]],
  ['mg', [1e-6, 0, 0, 1, 0]],
  ['pa pascal pascals', [1, -1, -2, 1, 0]],
  ['hpa hectopascal hectopascals mb mbar millibar millibars', [100, -1, -2, 1, 0]],
  ['kpa', [1e3, -1, -2, 1, 0]],
  ['° deg degs degree degrees degrees_north degrees_east', [1, 0, 0, 0, 1]],
  ['rad radian radians', [180 / Math.PI, 0, 0, 0, 1]],
  ['% percent', [0.01, 0, 0, 0, 0]],
  ['1 # unitless dimensionless none ratio fraction count counts number drops', [1, 0, 0, 0, 0]],
];
const UNITS: ReadonlyMap<string, Unit> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ SPELLINGS.flatMap(([names, unit]) => names.split(' ').map((name) => [name, unit] as const)),
);

/** Each scale's conversion to kelvin. */
const TEMPERATURES: readonly (readonly [RegExp, Conversion])[] = [
  [/^(k|kelvins?)$/, { scale: 1, offset: 0 }],
  [/^(c|celsius|centigrade)$/, { scale: 1, offset: 273.15 }],
  [/^(f|fahrenheit)$/, { scale: 5 / 9, offset: (459.67 * 5) / 9 }],
];

const ONE: Unit = [1, 0, 0, 0, 0];
const WATER_DENSITY: Unit = [1000, -3, 0, 1, 0];
const HEIGHT_DATUM = /[\s_]*\(?(\b|_)(above\b.*|a?msl|a\.?[sg]\.?l\.?)\)?$/;
const FACTOR = /\s*(?:([/()])|([a-zµ°]+|[%#]|1)(?:\^?\(([+-]?\d)\)|\^?([+-]?\d))?|[*.·-])/y;

/**
 * Converts between units as instruments spell them ("m s-1", "mm/hr", "1/(m^3 mm)", "meters above Mean Sea
 * Level"). Gives `undefined` if either is not understood or they measure different things.
 */
export function conversion(fromText: string, toText: string): Conversion | undefined {
  const from = fromText.trim().toLowerCase();
  const to = toText.toLowerCase();
  if (from === to) return { scale: 1, offset: 0 };
  const source = UNITS.get(from) ?? parseUnit(from);
  const target = UNITS.get(to) ?? parseUnit(to);
  if (!source || !target) return temperatureConversion(from, to);
  // Rounding to 15 digits makes ratios such as mm to m exact powers of ten.
  const scale = source[0] === target[0] ? 1 : Number((source[0] / target[0]).toPrecision(15));
  const differsBy = (unit: Unit): boolean =>
    unit.every((exponent, i) => i === 0 || source[i] - target[i] === exponent);
  if (differsBy(ONE)) return { scale, offset: 0 };
  // Rain as a mass on an area (kg m-2) is a depth of water.
  if (differsBy(WATER_DENSITY) && target[1] === 1) return { scale: scale / WATER_DENSITY[0], offset: 0 };
  return undefined;
}

function temperatureConversion(from: string, to: string): Conversion | undefined {
  const [source, target] = [from, to].map(temperatureScale);
  return (
    source &&
    target && { scale: source.scale / target.scale, offset: (source.offset - target.offset) / target.scale }
  );
}

function temperatureScale(unit: string): Conversion | undefined {
  const name = unit.replace(/^(°|deg(ree)?s?)[\s_]*/, '');
  return TEMPERATURES.find(([spelling]) => spelling.test(name))?.[1];
}

/** Everything after a slash divides, as people mean by "1/m^3 mm". */
function parseUnit(unit: string): number[] | undefined {
  const text = unit
    .replace(HEIGHT_DATUM, '')
    .replace(/^(degrees?|deg)[\s_]*(north|east|n|e)$/, 'deg')
    .replace(/^1\(/, '1/(')
    .replace(/[\s_]per[\s_]/g, '/')
    .replaceAll('**', '^')
    .normalize('NFKC')
    .replaceAll('−', '-')
    .replaceAll('μ', 'µ');
  const result = [...ONE];
  let sign = 1;
  for (FACTOR.lastIndex = 0; FACTOR.lastIndex < text.length;) {
    const match = FACTOR.exec(text);
    if (!match) return undefined;
    const [, punctuation, name, bracketedPower, power] = match as (string | undefined)[];
    if (punctuation === '/') sign = -1;
    if (name === undefined) continue;
    const factor = UNITS.get(name);
    if (!factor) return undefined;
    const exponent = sign * Number(bracketedPower ?? power ?? 1);
    result[0] *= factor[0] ** exponent;
    for (let i = 1; i < result.length; i++) result[i] += factor[i] * exponent;
  }
  return result;
}
