// Finds chunks through the version 1 B-tree (III.A.1), which is the index that NetCDF-4 and ODIM writers use.
import { littleEndian } from '../superblock.js';
import type { Hdf5File } from './file.js';

export interface ChunkPlace {
  readonly address: number;
  readonly sizeBytes: number;
  /** Bit i is set if filter i was skipped for this chunk. */
  readonly skippedFilters: number;
}

/** Takes the index of a chunk's first value along each axis; gives `undefined` if it was never written. */
export type ChunkIndex = (origin: readonly number[]) => ChunkPlace | undefined;

export interface TreeNode {
  readonly level: number;
  readonly entryCount: number;
  /** Key, child, key, child, and so on. */
  readonly entries: Uint8Array;
}

const MOST_KEPT_NODES = 64;

/** `type` is 0 in the tree of a group's members, and 1 in that of a dataset's chunks. */
export function readTreeNode(file: Hdf5File, address: number, type: 0 | 1, entryBytes: number): TreeNode {
  const head = file.bytes(address, 24, 'TREE');
  if (head[4] !== type) throw file.corrupt('an index is of the wrong kind');
  const entryCount = littleEndian(head, 6, 2);
  return { level: head[5], entryCount, entries: file.bytes(address + 24, entryCount * entryBytes) };
}

export function chunkIndex(file: Hdf5File, rootAddress: number, shape: readonly number[]): ChunkIndex {
  const rank = shape.length;
  // A key is the chunk's size, its filter mask, and its origin with one more axis that is always zero.
  const keyBytes = 8 + 8 * (rank + 1);
  const entryBytes = keyBytes + 8;
  const nodes = new Map<number, TreeNode>();

  function nodeAt(address: number): TreeNode {
    if (nodes.size >= MOST_KEPT_NODES) nodes.clear();
    const node = nodes.get(address) ?? readTreeNode(file, address, 1, entryBytes);
    nodes.set(address, node);
    return node;
  }

  function compare({ entries }: TreeNode, entry: number, origin: readonly number[]): number {
    for (let axis = 0; axis < rank; axis++) {
      const difference = littleEndian(entries, entry * entryBytes + 8 + 8 * axis, 8) - origin[axis];
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** The tree has no checksum, and a damaged key would hide a chunk as if it had never been written. */
  function checkOrder(node: TreeNode): void {
    for (let entry = 0; entry < node.entryCount; entry++) {
      const origin = Array.from({ length: rank }, (_, axis) =>
        littleEndian(node.entries, entry * entryBytes + 8 + 8 * axis, 8),
      );
      // A writer that crashed may have left chunks past the end of the first axis.
      const isOutside = node.level === 0 && origin.some((first, axis) => axis > 0 && first >= shape[axis]);
      if (isOutside || (entry > 0 && compare(node, entry - 1, origin) >= 0))
        throw file.corrupt('an index of chunks is out of order');
    }
  }

  return (origin) => {
    const path: TreeNode[] = [];
    for (let node = nodeAt(rootAddress); ;) {
      path.push(node);
      // The last entry whose key is not past the origin.
      let entry = -1;
      for (let past = node.entryCount; past - entry > 1;) {
        const middle = (entry + past) >> 1;
        if (compare(node, middle, origin) <= 0) entry = middle;
        else past = middle;
      }
      if (entry < 0 || (node.level === 0 && compare(node, entry, origin) !== 0)) {
        path.forEach(checkOrder);
        return undefined;
      }
      const { entries, level } = node;
      const at = entry * entryBytes;
      const address = littleEndian(entries, at + keyBytes, 8);
      if (level === 0)
        return {
          address,
          sizeBytes: littleEndian(entries, at, 4),
          skippedFilters: littleEndian(entries, at + 4, 4),
        };
      node = nodeAt(address);
      if (node.level !== level - 1) throw file.corrupt('an index of chunks is broken');
    }
  };
}
