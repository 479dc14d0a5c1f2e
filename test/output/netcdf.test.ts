// The NetCDF-4 writer, as the HDF5 library reads it.
import { expect, it } from 'vitest';
import { encodeNetcdf } from '../../bindings/formats/write/netcdf.js';
import { readWithLibrary } from '../support/hdf5.js';
import { AWKWARD } from '../support/netcdf-contents.js';

const bytes = encodeNetcdf(AWKWARD);
const given = (name) => AWKWARD.variables.find((variable) => variable.name === name).values;

it('keeps numbers of every type, over more rows than the chunks divide', () =>
  readWithLibrary(bytes, (file) => {
    for (const name of ['level', 'flag']) expect(file.get(name).value).toEqual(given(name));
    expect(Buffer.from(file.get('field').value.buffer).equals(Buffer.from(given('field').buffer))).toBe(true);
    expect(file.get('field').filters).toMatchObject([{ name: 'deflate' }]);
    expect(file.get('scalar').value).toBe(Math.PI);
    expect(file.get('nothing').metadata.shape).toEqual([0, 65]);
  }));

it('keeps text, of more strings than one heap collection can number', () =>
  readWithLibrary(bytes, (file) => {
    expect(file.get('note').value).toEqual(given('note'));
    expect(file.get('mode').value).toEqual(['r', 'h', 'i']);
  }));

it('keeps attributes, also one too long for a header', () =>
  readWithLibrary(bytes, (file) => {
    for (const name of ['empty', 'accented', 'long'])
      expect(file.attrs[name].value).toBe(AWKWARD.attributes[name]);
    expect([...file.attrs.number_19.value]).toEqual([4.75]);
    expect([...file.get('field').attrs.range.value]).toEqual([-1, 7]);
  }));

it('attaches each axis to its dimension', () =>
  readWithLibrary(bytes, (file) => {
    expect([0, 1].map((axis) => file.get('field').get_attached_scales(axis))).toEqual([['/row'], ['/level']]);
    expect(file.get('level').get_scale_name()).toBe('level');
  }));
