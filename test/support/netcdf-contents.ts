// Contents that reach each limit of the NetCDF-4 writer: many chunks, many heap collections, a long attribute.
const ROWS = 70_001;

export const AWKWARD = {
  attributes: {
    empty: '',
    accented: 'µm, 20 °C',
    long: 'path/'.repeat(30_000),
    ...Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`number_${i}`, i / 4])),
  },
  dimensions: { row: ROWS, level: 65, letter: 3, none: 0 },
  variables: [
    { name: 'level', dimensions: ['level'], values: Int16Array.from({ length: 65 }, (_, i) => -i) },
    {
      name: 'field',
      dimensions: ['row', 'level'],
      values: Float32Array.from({ length: ROWS * 65 }, (_, i) => i % 1009),
      attributes: { _FillValue: Float32Array.of(NaN), range: Int32Array.of(-1, 7) },
    },
    { name: 'note', dimensions: ['row'], values: Array.from({ length: ROWS }, (_, i) => 'é'.repeat(i % 7)) },
    { name: 'mode', dimensions: ['letter'], values: 'rhi' },
    { name: 'flag', dimensions: ['letter'], values: Int8Array.of(-128, 0, 127) },
    { name: 'nothing', dimensions: ['none', 'level'], values: new Float64Array(0) },
    { name: 'no_text', dimensions: ['none'], values: [] },
    { name: 'scalar', dimensions: [], values: Float64Array.of(Math.PI) },
  ].map((variable) => ({ attributes: {}, ...variable })),
};
