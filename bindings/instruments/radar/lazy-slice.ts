import type { ProfileSlice } from '../records.js';
import type { GridReader, Selection } from './grid.js';

type LazyName = 'velocityMS' | 'signalToNoiseDb';

export type SliceReaders = { readonly reflectivityDbz: GridReader } & Partial<Record<LazyName, GridReader>>;

/** A field that the caller does not look at is not read, which in a compressed file spares inflating it. */
export class LazySlice implements ProfileSlice {
  /** Own and enumerable, as plain fields are. With one getter for all slices, they all have one shape. */
  static readonly #FIELDS = (['velocityMS', 'signalToNoiseDb'] as const).map((name) => ({
    name,
    descriptor: {
      enumerable: true,
      get(this: LazySlice): Float32Array | undefined {
        return (this.#values[name] ??= this.#readers[name]?.(this.#selection));
      },
    },
  }));

  readonly reflectivityDbz: Float32Array;
  readonly #readers: SliceReaders;
  readonly #selection: Selection;
  readonly #values: Partial<Record<LazyName, Float32Array>> = {};

  constructor(readers: SliceReaders, selection: Selection) {
    this.#readers = readers;
    this.#selection = selection;
    this.reflectivityDbz = readers.reflectivityDbz(selection);
    for (const { name, descriptor } of LazySlice.#FIELDS)
      if (readers[name]) Object.defineProperty(this, name, descriptor);
  }
}
