// A group's members are listed by link messages, by a heap of them, or in older files by a symbol table.
import { checkLimit, LIMITS } from '../../limits.js';
import { nameIndexOf, type NameIndex } from '../../name-index.js';
import { decodeText } from '../../strings.js';
import { littleEndian } from '../superblock.js';
import { readRecords } from './btree.js';
import { readTreeNode } from './chunk-index.js';
import { addressAt, NeedsLibrary, type Excerpt, type Hdf5File } from './file.js';
import { fractalHeap } from './heaps.js';
import { MESSAGE, type Messages } from './object-header.js';

export interface Links extends NameIndex {
  readonly addresses: readonly number[];
}

interface Link {
  readonly name: string;
  readonly address: number;
  /** Of creation, where the file keeps it. */
  readonly order: number;
}

const HASH_BYTES = 4;
const SYMBOL_BYTES = 40;
const SYMBOLIC_LINK = 2;
const MOST_REMEMBERED = 64;

/** By the addresses of heap and tree. An instrument's files mostly have the same members at the same places. */
const remembered = new Map<string, { parsed: Links; excerpts: readonly Excerpt[] }>();

export function readLinks(file: Hdf5File, messages: Messages): Links {
  const table = messages.get(MESSAGE.symbolTable)?.[0];
  if (table) return indexed(readSymbolTable(file, table));
  const info = messages.get(MESSAGE.linkInfo)?.[0];
  if (!info) return indexed([]);

  // IV.A.2.c
  const at = info[1] & 0x01 ? 10 : 2;
  const heapAddress = addressAt(info, at);
  if (heapAddress === undefined) return parseLinks(messages.get(MESSAGE.link) ?? []);
  const treeAddress = littleEndian(info, at + 8, 8);
  const key = `${heapAddress} ${treeAddress}`;
  const known = remembered.get(key);
  if (known?.excerpts.every((excerpt) => file.holds(excerpt))) return known.parsed;
  const found = file.noting(() => {
    const heap = fractalHeap(file, heapAddress);
    return parseLinks(readRecords(file, treeAddress).map((record) => heap(record.subarray(HASH_BYTES))));
  });
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, found);
  return found.parsed;
}

function parseLinks(messages: readonly Uint8Array[]): Links {
  return indexed(messages.map(parseLink).sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1)));
}

function indexed(links: readonly Link[]): Links {
  const { names, places } = nameIndexOf(links.map(({ name }) => name));
  return { names, places, addresses: links.map(({ address }) => address) };
}

/** IV.A.2.g. Flags say which of a link type, an order and an encoding come before the name's length. */
function parseLink(message: Uint8Array): Link {
  const flags = message[1];
  if (flags & 0x08 && message[2] !== 0) throw new NeedsLibrary();
  const orderAt = flags & 0x08 ? 3 : 2;
  const lengthAt = orderAt + (flags & 0x04 ? 8 : 0) + (flags & 0x10 ? 1 : 0);
  const nameAt = lengthAt + (1 << (flags & 0x03));
  const nameEnd = nameAt + littleEndian(message, lengthAt, nameAt - lengthAt);
  return {
    name: decodeText(message, nameAt, nameEnd),
    address: littleEndian(message, nameEnd, 8),
    order: flags & 0x04 ? littleEndian(message, orderAt, 8) : 0,
  };
}

/** A tree (III.A.1) leads to nodes of symbols (III.B), whose names are in a local heap (III.D). */
function readSymbolTable(file: Hdf5File, message: Uint8Array): Link[] {
  const heap = file.bytes(littleEndian(message, 8, 8), 32, 'HEAP');
  const names = file.bytes(littleEndian(heap, 24, 8), littleEndian(heap, 8, 8));
  const links: Link[] = [];
  const nodeAddresses = [littleEndian(message, 0, 8)];
  let visits = 0;
  for (const nodeAddress of nodeAddresses) {
    const { level, entries } = readTreeNode(file, nodeAddress, 0, 16);
    for (let at = 8; at < entries.length; at += 16) {
      if (++visits > LIMITS.entries) throw file.corrupt('the list of a group has no end');
      const child = littleEndian(entries, at, 8);
      if (level > 0) nodeAddresses.push(child);
      else links.push(...readSymbols(file, child, names));
      checkLimit(file.source.name, links.length, LIMITS.entries, 'variables');
    }
  }
  return links;
}

function readSymbols(file: Hdf5File, address: number, names: Uint8Array): Link[] {
  const length = littleEndian(file.bytes(address, 8, 'SNOD'), 6, 2);
  const symbols = file.bytes(address + 8, length * SYMBOL_BYTES);
  return Array.from({ length }, (_, i) => {
    const at = i * SYMBOL_BYTES;
    if (littleEndian(symbols, at + 16, 4) === SYMBOLIC_LINK) throw new NeedsLibrary();
    return {
      name: decodeText(names, littleEndian(symbols, at, 8)),
      address: littleEndian(symbols, at + 8, 8),
      order: 0,
    };
  });
}
