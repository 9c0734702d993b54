// The MSH format, versions 2.2 and 4.1, as chapter "File formats" of the Gmsh reference manual defines it.
import { encodingRemedy } from '../text-file.js';
import { GmshContent } from './gmsh-content.js';
import type { Numbers, Scanner } from './scanner.js';
import { BinaryNumbers, WRITE_AGAIN } from './scanner.js';

export const GMSH_REMEDY = 'Export it from Gmsh with -format msh41 or -format msh22.';

class GmshReader {
  readonly content: GmshContent;
  private numbers: Numbers;
  private version: 2 | 4 | undefined;
  /** The physical tags of each curve, in version 4. */
  private readonly curves = new Map<number, number[]>();

  constructor(private readonly text: Scanner) {
    this.content = new GmshContent(text);
    this.numbers = text;
  }

  readSection(): void {
    const { text } = this;
    const start = text.word('a section');
    if (!/^\$(?!End)/.test(start)) throw text.unexpected('a section such as $Nodes', start);
    const name = start.slice(1);
    const end = `$End${name}`;
    if (name === 'MeshFormat') this.readFormat();
    else if (name === 'PhysicalNames') this.readNames();
    else if (this.version === 2 && name === 'Nodes') this.readNodeList();
    else if (this.version === 2 && name === 'Elements') this.readElementList();
    else if (this.version === 4 && name === 'Nodes') this.readNodeBlocks();
    else if (this.version === 4 && name === 'Elements') this.readElementBlocks();
    else if (this.version === 4 && /^(Partitioned)?Entities$/.test(name)) this.readEntities(name !== 'Entities');
    else {
      const at = text.bytes.indexOf(end, text.at, 'latin1');
      text.at = at < 0 ? text.bytes.length : at;
    }
    text.expect(end);
  }

  private readFormat(): void {
    const { text } = this;
    const version = text.real('the version of the format');
    if (![2, 2.1, 2.2, 4.1].includes(version)) throw text.fault(`version ${version} cannot be read. ${GMSH_REMEDY}`);
    this.version = version < 4 ? 2 : 4;
    const [type, bytes] = [text.integer('0 for text or 1 for binary'), text.integer('the size of the data')];
    if (type === 0) return;
    if (type !== 1) throw text.unexpected('0 for text or 1 for binary', type);
    if (bytes !== 8 && !(bytes === 4 && version > 4)) throw text.unexpected('a data size of 8', bytes);
    if (text.bytes.toString('latin1', text.at, text.at + 2) === '\r\n') {
      throw text.fault('the line ends of this binary file were changed. Copy it again as binary, and not as text.');
    }
    text.skipLine();
    const one = text.bytes.toString('hex', text.at, (text.at += 4));
    if (one !== '01000000' && one !== '00000001') throw text.unexpected('the bytes of the number 1', one);
    this.numbers = new BinaryNumbers(text, one === '01000000', version > 4 ? bytes : 4);
  }

  private readNames(): void {
    const { text } = this;
    for (let left = text.size('the number of names'); left > 0; left--) {
      if (!text.hasMore()) throw text.cutShort('a physical name');
      const line = text.restOfLine();
      // Version 2.0 gives no dimension.
      const match = /^(?:(\d)\s+)?-?(\d+)\s+"(.*)"$/.exec(line);
      if (!match) throw text.unexpected('a dimension, a tag and a name in quotes', line);
      const [, dimension = '1', tag, name] = match;
      if (dimension !== '1' || name === '') continue;
      const remedy = encodingRemedy(name);
      if (remedy !== undefined) throw text.fault(`the name of group ${tag} cannot be read. ${remedy}`);
      this.content.names.set(Number(tag), name);
    }
  }

  /** Binary data start after the end of the line. */
  private startData(): Numbers {
    if (this.numbers !== this.text) this.text.skipLine();
    return this.numbers;
  }

  private readList(items: string): number[] {
    const { numbers, text } = this;
    const length = text.checkFits(numbers.size(`the number of ${items}`), items, numbers.leastBytes);
    return Array.from({ length }, () => numbers.integer(`one of the ${items}`));
  }

  /** Refuses a block that takes a section beyond its own count. */
  private checkBlock(count: number, left: number, items: string): number {
    if (count <= left) return count;
    throw this.text.fault(`a block claims ${count} ${items}, but the section has only ${left} more. ${WRITE_AGAIN}`);
  }

  private checkFilled(left: number, items: string): void {
    if (left > 0) throw this.text.fault(`the section lacks ${left} of the ${items} that it claims. ${WRITE_AGAIN}`);
  }

  private readNodeList(): void {
    const { content } = this;
    content.startNodes(this.text.size('the number of nodes'), this.numbers);
    const numbers = this.startData();
    for (let node = 0; node < content.tags.length; node++) {
      content.tags[node] = numbers.size('the tag of a node');
      content.readCoordinates(node, numbers, 0);
    }
    content.endNodes();
  }

  private readElementList(): void {
    const { content, text } = this;
    let left = text.size('the number of elements');
    content.startElements(left, this.numbers);
    const numbers = this.startData();
    const isText = numbers === text;
    // In binary, a run of elements shares one header.
    let [type, run, labels] = [0, 0, 0];
    for (; left > 0; left--, run--) {
      let tag = isText ? numbers.size('the tag of an element') : 0;
      while (run === 0) {
        content.checkType((type = numbers.integer('the type of an element')));
        run = isText ? 1 : this.checkBlock(numbers.size('the number of elements'), left, 'elements');
        labels = numbers.size('the number of tags');
      }
      if (!isText) tag = numbers.size('the tag of an element');
      const physical = labels > 0 ? Math.abs(numbers.integer('a physical tag')) : 0;
      for (let label = 1; label < labels; label++) numbers.integer('a tag');
      content.readElement(type, tag, physical > 0 ? [physical] : [], numbers);
    }
  }

  private readEntities(isPartitioned: boolean): void {
    const numbers = this.startData();
    if (isPartitioned) {
      numbers.size('the number of partitions');
      for (let left = 2 * numbers.size('the number of ghost entities'); left > 0; left--) numbers.integer('a tag');
    }
    const counts = [0, 1, 2, 3].map(() => numbers.size('the number of entities'));
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const tag = numbers.integer('the tag of an entity');
        const parentDimension = isPartitioned ? numbers.integer('a dimension') : dimension;
        if (isPartitioned) {
          numbers.integer('the tag of an entity');
          this.readList('partitions');
        }
        for (let n = 0; n < (dimension === 0 ? 3 : 6); n++) {
          // An entity with no nodes has the largest double as its bound, which in text can round up to infinity.
          if (numbers === this.text) this.text.word('a coordinate');
          else numbers.real('a coordinate');
        }
        const groups = this.readList('physical tags').map(Math.abs);
        if (dimension > 0) this.readList('bounding entities');
        if (dimension === 1 && parentDimension === 1) this.curves.set(tag, groups);
      }
    });
  }

  /** Returns the numbers of blocks and of items. */
  private readHeader(items: string): number[] {
    const numbers = this.startData();
    const names = ['the number of blocks', `the number of ${items}`, 'the least tag', 'the greatest tag'];
    return names.map((what) => numbers.size(what));
  }

  private readNodeBlocks(): void {
    const { content, numbers, text } = this;
    const [blocks, total] = this.readHeader('nodes');
    content.startNodes(total, numbers);
    let first = 0;
    for (let block = 0; block < blocks; block++) {
      const [dimension, , parametric] = ['a dimension', 'the tag of an entity', '0 or 1'].map((what) =>
        numbers.integer(what),
      );
      if (parametric !== 0 && parametric !== 1) throw text.unexpected('0 or 1', parametric);
      const end = first + this.checkBlock(numbers.size('the number of nodes'), total - first, 'nodes');
      for (let node = first; node < end; node++) content.tags[node] = numbers.size('the tag of a node');
      for (; first < end; first++) content.readCoordinates(first, numbers, parametric * dimension);
    }
    this.checkFilled(total - first, 'nodes');
    content.endNodes();
  }

  private readElementBlocks(): void {
    const { content, numbers } = this;
    const [blocks, total] = this.readHeader('elements');
    content.startElements(total, numbers);
    let left = total;
    for (let block = 0; block < blocks; block++) {
      const [, entity, type] = ['a dimension', 'the tag of an entity', 'a type of element'].map((what) =>
        numbers.integer(what),
      );
      content.checkType(type);
      const groups = this.curves.get(entity) ?? [];
      const count = this.checkBlock(numbers.size('the number of elements'), left, 'elements');
      for (let n = 0; n < count; n++) content.readElement(type, numbers.size('the tag of an element'), groups, numbers);
      left -= count;
    }
    this.checkFilled(left, 'elements');
  }
}

export function readGmsh(scanner: Scanner): GmshContent {
  const reader = new GmshReader(scanner);
  while (scanner.hasMore()) reader.readSection();
  return reader.content;
}
