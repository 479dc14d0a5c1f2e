// HDF5 through the HDF5 library itself, so that our reader and writer each meet a partner they had no part in.
import { bytesSource } from '../../bindings/formats/byte-source.js';
import { loadHdf5 } from '../../bindings/formats/hdf5/library.js';
import { flatValues } from './netcdf.js';

const ARRAYS = {
  byte: Int8Array,
  ubyte: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  uint: Uint32Array,
  float: Float32Array,
  double: Float64Array,
};

/** The bytes of the file that `write` makes, given h5wasm's File. `libver` picks old or new structures. */
export async function writeHdf5(write, options = {}) {
  const { File, FS } = await loadHdf5();
  const file = new File('/test-output', 'w', options);
  write(file);
  file.close();
  const bytes = FS.readFile('/test-output');
  FS.unlink('/test-output');
  return bytes;
}

/** What `read` makes of h5wasm's File. */
export async function readWithLibrary(bytes, read) {
  const { File, FS } = await loadHdf5();
  FS.writeFile('/read-back.nc', bytes);
  const file = new File('/read-back.nc', 'r');
  try {
    return read(file);
  } finally {
    file.close();
  }
}

/**
 * Takes what `netcdfBytes` takes, and also `groups: { name: {...} }`, variables of type `string`, and for a variable
 * `storage: { chunks, compression }`.
 */
export async function hdf5Source(root, options = {}) {
  return bytesSource('test.h5', await writeHdf5((file) => writeGroup(file, root), options));
}

function writeGroup(group, { dimensions = {}, attributes = {}, variables = {}, groups = {} }) {
  writeAttributes(group, attributes);
  for (const [name, variable] of Object.entries(variables)) {
    if (!variable) continue;
    const isText = variable.type === 'string' || variable.type === 'char';
    const shape = variable.dimensions.map((dimension) => dimensions[dimension]);
    if (variable.type === 'char') shape.pop();
    const data = isText
      ? [variable.values].flat()
      : ARRAYS[variable.type].from(flatValues(variable, dimensions));
    writeAttributes(group.create_dataset({ name, data, shape, ...variable.storage }), variable.attributes);
  }
  for (const [name, child] of Object.entries(groups)) writeGroup(group.create_group(name), child);
}

function writeAttributes(owner, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const numbers = () =>
      value.type ? ARRAYS[value.type].from(value.values) : Float64Array.from([value].flat());
    owner.create_attribute(name, typeof value === 'string' ? value : numbers());
  }
}
