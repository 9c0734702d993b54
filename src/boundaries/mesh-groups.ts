// Which condition holds on each edge of a mesh's boundary.
import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { isRecord } from '../core/options.js';
import { createPoint } from '../core/point.js';
import { show, suggestName } from '../core/text.js';
import type { TriangleMesh } from '../grids/triangles/mesh.js';
import { DEFAULT_GROUP } from '../grids/triangles/mesh.js';
import type { Joins } from '../grids/triangles/periodic.js';
import { joinPeriodic } from '../grids/triangles/periodic.js';
import type { BoundaryCondition, LocalCondition } from './conditions.js';
import { checkCondition, isConditionObject } from './conditions.js';
import { chooseAt } from './patches.js';

export interface EdgeGroup<Condition = BoundaryCondition> {
  readonly name: string;
  readonly condition: Condition;
  readonly edges: Int32Array;
}

export interface MeshBoundary {
  /** As the user gave them. Each edge of the boundary is in one. */
  readonly groups: readonly EdgeGroup[];
  /** Those that are not periodic, with each piecewise one split up. */
  readonly patches: readonly EdgeGroup<LocalCondition>[];
  readonly joins: Joins;
}

const refusal = (message: string): SharpwaveError => new SharpwaveError('INVALID_OPTION', `boundary: ${message}`);

/** As on a grid, `x` stands for `xMin` and `xMax`. */
function axisKeyOf({ triangulation }: TriangleMesh, name: string): string | undefined {
  return /^[xy]M(in|ax)$/.test(name) && !triangulation.groups.has(name[0]) ? name[0] : undefined;
}

function readConditions(mesh: TriangleMesh, boundary: unknown): Map<string | undefined, BoundaryCondition> {
  if (!isRecord(boundary) || isConditionObject(boundary)) {
    return new Map([[DEFAULT_GROUP, checkCondition('boundary', boundary)]]);
  }
  const axes = mesh.boundaryNames.flatMap((name) => axisKeyOf(mesh, name) ?? []);
  const known = [...new Set([...mesh.boundaryNames, ...axes, DEFAULT_GROUP])];
  const unknown = Object.keys(boundary).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw refusal(`the boundary of the mesh has no group ${show(unknown)}. ${suggestName(unknown, known)}`);
  }
  const given = Object.entries(boundary).filter(([, value]) => value !== undefined);
  return new Map(given.map(([key, value]) => [key, checkCondition(`boundary.${key}`, value)]));
}

function assignEdges(mesh: TriangleMesh, boundary: unknown): EdgeGroup[] {
  const { triangulation } = mesh;
  const conditions = readConditions(mesh, boundary);
  const owners = new Map<number, EdgeGroup>();
  const groups: EdgeGroup[] = [];
  const claim = (name: string, all: Int32Array, condition: BoundaryCondition): void => {
    const group = { name, condition, edges: all.filter((edge) => !owners.has(edge)) };
    for (const edge of group.edges) owners.set(edge, group);
    if (group.edges.length > 0) groups.push(group);
  };

  for (const [name, edges] of triangulation.groups) {
    const condition = conditions.get(name) ?? conditions.get(axisKeyOf(mesh, name));
    if (condition === undefined) continue;
    const shared = edges.find((edge) => (owners.get(edge)?.condition ?? condition) !== condition);
    if (shared !== undefined) {
      const cause = `${show(owners.get(shared)?.name)} and ${show(name)} share the edge ${triangulation.describeEdge(shared)}`;
      throw refusal(`${cause}. Give a condition to only one of them, or the same to both.`);
    }
    claim(name, edges, condition);
  }

  const fallback = conditions.get(DEFAULT_GROUP);
  for (const [name, edges] of [...triangulation.groups, [DEFAULT_GROUP, triangulation.rim] as const]) {
    if (fallback !== undefined) claim(name, edges, fallback);
    const bare = edges.filter((edge) => !owners.has(edge));
    if (bare.length === 0) continue;
    if (name !== DEFAULT_GROUP) throw refusal(`${show(name)} has no condition. Set it, or set ${DEFAULT_GROUP}.`);
    const cause = `no group covers ${bare.length} of the edges, such as the one ${triangulation.describeEdge(bare[0])}`;
    throw refusal(`${cause}. Set ${DEFAULT_GROUP}, or put them in a group.`);
  }
  return groups;
}

function splitGroup(
  { triangulation }: TriangleMesh,
  { name, condition, edges }: EdgeGroup,
): EdgeGroup<LocalCondition>[] {
  if (condition === 'periodic') return [];
  if (typeof condition === 'string' || condition.name !== 'piecewise') return [{ name, condition, edges }];
  const site = new CallSite(`The piecewise function of ${name}`, 2);
  const [point, ends] = [createPoint(), triangulation.endsOf(edges)];
  const parts = new Map<LocalCondition, number[]>();
  edges.forEach((edge, n) => {
    [point.x, point.y] = [triangulation.x, triangulation.y].map((at) => (at[ends[2 * n]] + at[ends[2 * n + 1]]) / 2);
    const chosen = chooseAt(condition, site, name, point);
    const part = parts.get(chosen) ?? [];
    part.push(edge);
    parts.set(chosen, part);
  });
  return [...parts].map(([chosen, part]) => ({ name, condition: chosen, edges: Int32Array.from(part) }));
}

/** Checks a problem's `boundary` against a mesh. */
export function resolveMeshBoundary(mesh: TriangleMesh, boundary: unknown): MeshBoundary {
  const groups = assignEdges(mesh, boundary);
  const periodic = groups.filter(({ condition }) => condition === 'periodic');
  const joins = joinPeriodic(mesh.triangulation, new Map(periodic.map(({ name, edges }) => [name, edges])));
  return { groups, patches: groups.flatMap((group) => splitGroup(mesh, group)), joins };
}
