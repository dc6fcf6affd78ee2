import type { Size } from "../../base/images/canvas.ts";
import {
  type Box,
  boundsOf,
  boxOf,
  centreOf,
  contains,
  gap,
  grown,
  intersection,
  leaderBetween,
  overlap,
  passesThrough,
  type Segment,
  segmentsCross,
  sizeOf,
  union,
} from "../geometry.ts";
import type { Brightness } from "./brightness.ts";
import type { Style } from "./style.ts";

// A label stands out least on a background as bright as its own colour.
const LABEL_BRIGHTNESS = 147;
// Past this, white would win over light grey at any distance.
const ENOUGH_CONTRAST = 90;
const WEIGHTS = { deviation: 0.3, distance: 0.02, offCentre: 0.02, pastRing: 0.2, underLeader: 0.15 };
const PENALTIES = { crowding: 50, crossingLeader: 50, throughTarget: 100, throughLabel: 300 };
const MOST_SPOTS = 20_000;

/** Tried in order. `reach` is in multiples of the longest usual leader. */
const SEARCHES = [
  { reach: 1, widens: false },
  { reach: 3, widens: false },
  { reach: 3, widens: true },
  { reach: Number.POSITIVE_INFINITY, widens: false },
  { reach: Number.POSITIVE_INFINITY, widens: true },
];

export interface Candidate {
  box: Box;
  score: number;
}

export interface Placement extends Candidate {
  /** From the label to the target. */
  leader: Segment;
  /** The spots that were weighed for this label. */
  candidates: Candidate[];
}

export interface LayoutOptions {
  size: Size;
  style: Style;
  brightness: Brightness;
  /** Every target with its padding. No label may cover one. */
  targets: readonly Box[];
  /** False for the frame of an animation, whose size is fixed. */
  mayWiden: boolean;
}

/** Places labels one after another, each clear of the targets and of the labels before it. */
export class Layout {
  readonly #placed: Placement[] = [];
  /** The picture and what has been added to it. It grows only right and down, so that coordinates hold. */
  extent: Box;

  constructor(readonly options: LayoutOptions) {
    this.extent = boxOf(options.size);
  }

  /** The best score that a label could get beside its target as things stand. */
  bestScore(target: Box, label: Size): number {
    const spots = this.#spots(target, label, 1, this.extent);
    return spots.reduce((best, { score }) => Math.max(best, score), Number.MIN_SAFE_INTEGER);
  }

  /** Undefined only where the canvas may not be widened. */
  place(target: Box, label: Size): Placement | undefined {
    const { style, mayWiden } = this.options;
    const room = style.longestLeader + Math.max(this.extent[2], this.extent[3]) / 20;
    const wider: Box = [0, 0, this.extent[2] + label.width + room, this.extent[3] + label.height + room];
    const searches = SEARCHES.filter(({ widens }) => mayWiden || !widens);
    let best: Placement | undefined;
    for (const { reach, widens } of searches) {
      const candidates = this.#spots(target, label, reach, widens ? wider : this.extent);
      const found = this.#best(target, candidates);
      if (found && (!best || found.score > best.score)) best = found;
      if (best && !this.#strikesLabel(best.box, best.leader)) break;
    }
    if (!best) return undefined;
    this.#placed.push(best);
    this.extent = union(this.extent, grown(best.box, style.stroke));
    return best;
  }

  /** The free spots in a ring around the target, scored on the picture alone. */
  #spots(target: Box, { width, height }: Size, reach: number, bounds: Box): Candidate[] {
    const { style, brightness, targets } = this.options;
    const farthest = reach * style.longestLeader;
    const around = grown(target, farthest + Math.max(width, height));
    const area = intersection(around, grown(bounds, -style.stroke));
    if (!area) return [];
    const { width: across, height: down } = sizeOf(area);
    const step = Math.max(style.searchStep, Math.ceil(Math.sqrt((across * down) / MOST_SPOTS)));
    const taken = [...targets, ...this.#placed.map(({ box }) => box)].map((box) => grown(box, style.stroke));
    const obstacles = taken.filter((box) => overlap(box, area));
    const [centreX, centreY] = centreOf(target);
    const spots: Candidate[] = [];
    for (let y = area[1]; y + height <= area[3]; y += step)
      for (let x = area[0]; x + width <= area[2]; x += step) {
        const box: Box = [x, y, x + width, y + height];
        const distance = gap(box, target);
        if (distance < style.shortestLeader || distance > farthest) continue;
        if (obstacles.some((obstacle) => overlap(obstacle, box))) continue;
        const { mean, deviation } = brightness(grown(box, style.stroke));
        const offCentre = Math.min(Math.abs(x + width / 2 - centreX), Math.abs(y + height / 2 - centreY));
        const pastRing = Math.max(0, distance - style.longestLeader);
        const cost = WEIGHTS.distance * distance + WEIGHTS.offCentre * offCentre + WEIGHTS.pastRing * pastRing;
        const contrast = Math.min(ENOUGH_CONTRAST, Math.abs(mean - LABEL_BRIGHTNESS));
        spots.push({ box, score: contrast - WEIGHTS.deviation * deviation - cost });
      }
    return spots;
  }

  #best(target: Box, candidates: Candidate[]): Placement | undefined {
    let best: Placement | undefined;
    for (const { box, score: unpenalised } of candidates.sort((a, b) => b.score - a.score)) {
      if (best && unpenalised <= best.score) break;
      const leader = leaderBetween(box, target);
      const score = unpenalised - this.#penalty(target, box, leader);
      if (!best || score > best.score) best = { box, score, leader, candidates };
    }
    return best;
  }

  #strikesLabel(box: Box, leader: Segment): boolean {
    const { stroke } = this.options.style;
    return this.#placed.some(
      (other) => passesThrough(leader, grown(other.box, stroke)) || passesThrough(other.leader, grown(box, stroke)),
    );
  }

  #penalty(target: Box, box: Box, leader: Segment): number {
    const { style, targets, brightness } = this.options;
    const crowding = (other: Box): number => PENALTIES.crowding * Math.max(0, 1 - gap(box, other) / style.crowding);
    let penalty = this.#strikesLabel(box, leader) ? PENALTIES.throughLabel : 0;
    penalty += WEIGHTS.underLeader * brightness(grown(boundsOf(leader), style.stroke)).deviation;
    for (const other of targets)
      if (!contains(other, target))
        penalty += crowding(other) + (passesThrough(leader, other) ? PENALTIES.throughTarget : 0);
    for (const other of this.#placed)
      penalty += crowding(other.box) + (segmentsCross(leader, other.leader) ? PENALTIES.crossingLeader : 0);
    return penalty;
  }
}
