/** The place of each name in a list. Of a name that is there twice, the last. */
export interface NameIndex {
  readonly names: readonly string[];
  readonly places: ReadonlyMap<string, number>;
}

let last: NameIndex = { names: [], places: /* @__PURE__ */ new Map() };

/** An instrument's files all have the same variables, and an event keeps a thousand open, so they share one index. */
export function nameIndexOf(names: readonly string[]): NameIndex {
  if (names.length !== last.names.length || names.some(differsFromLast))
    last = { names, places: new Map(names.map((name, place) => [name, place])) };
  return last;
}

function differsFromLast(name: string, place: number): boolean {
  return name !== last.names[place];
}
