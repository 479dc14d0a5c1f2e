import { FileError } from '../../errors.js';
import type { ByteSource } from '../byte-source.js';
import type { Attribute, Dataset, Slab, Variable } from '../dataset.js';
import { cutOff } from '../limits.js';
import { nameIndexOf } from '../name-index.js';
import { boxOf, stridesOf } from '../slab.js';
import { readStrided } from '../strided.js';
import { splitText } from '../strings.js';
import {
  paddedBytes,
  readHeader,
  valueBytesOf,
  type Attributes,
  type ClassicType,
  type VariableHeader,
} from './header.js';

const CONTAINERS: Readonly<Record<number, Dataset['container']>> = {
  1: 'NetCDF classic',
  2: 'NetCDF 64-bit offset',
  5: 'NetCDF CDF-5',
};

interface Records {
  readonly count: number;
  readonly strideBytes: number;
}

/** Reads the header, and checks that the file holds all that it describes. */
export function openClassic(source: ByteSource): Dataset {
  const { header, variables } = readHeader(source);
  const records = recordsOf(variables, header.recordCount, source.sizeBytes);
  let neededBytes = 0;
  for (const variable of variables) {
    const slices = variable.isRecord ? records.count : 1;
    if (slices === 0) continue;
    if (variable.beginBytes < header.sizeBytes)
      throw new FileError(source.name, `has a corrupt NetCDF header: ${variable.name} starts inside it`);
    const endBytes = variable.beginBytes + (slices - 1) * records.strideBytes + variable.sliceBytes;
    neededBytes = Math.max(neededBytes, endBytes);
  }
  if (neededBytes > source.sizeBytes) throw cutOff(source.name, source.sizeBytes, neededBytes);

  const { names, places } = nameIndexOf(variables.map(({ name }) => name));
  const offsets = variables.map(({ offsetBytes }) => offsetBytes);
  const attributes = header.readAttributes(header.attributesAt);
  const opened = new Map<string, Variable>();
  return {
    container: CONTAINERS[header.version],
    file: source.name,
    attributeNames: attributes.attributeNames,
    memberNames: names,
    variableNames: names,
    groupNames: [],
    attribute: (name) => attributes.attribute(name),
    variable(name) {
      const place = places.get(name);
      if (place === undefined || opened.has(name)) return opened.get(name);
      const own = header.readVariable(offsets[place]);
      const variable = new ClassicVariable(source, own, header.readAttributes(own.attributesAt), records);
      opened.set(name, variable);
      return variable;
    },
    group: () => undefined,
  };
}

export function isClassic(source: ByteSource): boolean {
  const magic = source.read(0, 4);
  return String.fromCharCode(...magic.subarray(0, 3)) === 'CDF' && magic[3] in CONTAINERS;
}

function recordsOf(all: readonly VariableHeader[], stated: number | undefined, fileBytes: number): Records {
  const variables = all.filter(({ isRecord }) => isRecord);
  if (variables.length === 0) return { count: 0, strideBytes: 0 };
  // The records of a lone record variable are not padded.
  const strideBytes =
    variables.length === 1
      ? variables[0].sliceBytes
      : variables.reduce((sum, variable) => sum + paddedBytes(variable.sliceBytes), 0);
  const count = stated ?? Math.max(0, Math.floor((fileBytes - variables[0].beginBytes) / strideBytes));
  return { count, strideBytes };
}

class ClassicVariable implements Variable {
  readonly file: string;
  readonly name: string;
  readonly type: ClassicType;
  readonly shape: readonly number[];
  readonly attributeNames: readonly string[];
  readonly bigEndian = true;

  constructor(
    private readonly source: ByteSource,
    private readonly header: VariableHeader,
    private readonly attributes: Attributes,
    private readonly records: Records,
  ) {
    this.file = source.name;
    this.name = header.name;
    this.type = header.type;
    this.attributeNames = attributes.attributeNames;
    this.shape = header.dimensions.map(({ length }) => length || records.count);
  }

  get dimensions(): string[] {
    return this.header.dimensions.map(({ name }) => name);
  }

  attribute(name: string): Attribute | undefined {
    return this.attributes.attribute(name);
  }

  readBytes(slab?: Slab, room?: Uint8Array): Uint8Array {
    const valueBytes = valueBytesOf(this.type);
    const strideBytes = stridesOf(this.shape, valueBytes);
    if (this.header.isRecord) strideBytes[0] = this.records.strideBytes;
    const array = { beginBytes: this.header.beginBytes, strideBytes, valueBytes };
    return readStrided(this.source, array, boxOf(this, slab), room);
  }

  readText(): string[] {
    return this.type === 'char' ? splitText(this.readBytes(), this.shape.at(-1) ?? 1) : [];
  }
}
