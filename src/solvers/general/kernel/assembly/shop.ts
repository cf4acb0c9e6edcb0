import { Calendar, NEVER, Stretch } from './calendar';
import { Hold } from './frontier';

/** A reference that is set before it is read, so that no load checks it. */
export function unset<Reference>(): Reference {
  return changetype<Reference>(0);
}

export class Machine {
  /** Where the frontier has its time and its family. */
  free: usize = 0;
  family: usize = 0;
  /** 0 where it takes one operation at a time. */
  batchCapacity: i32 = 0;
  crew: Hold | null = null;
  /** When it and its crew work. */
  setupCalendar: Calendar = unset<Calendar>();
  /** Scratch space for finding critical paths. */
  last: Node | null = null;
}

/** Stands for no machine: it is always free. */
export const NOWHERE = new Machine();
NOWHERE.free = memory.data(4);

/** Who fills a seat, and when they and the machine work. */
export class Member {
  constructor(
    public resource: i32,
    public hold: Hold,
    public calendar: Calendar,
  ) {}
}

export class Mode {
  machine: Machine = NOWHERE;
  duration: i32 = 0;
  /** Where the setup times by the machine's last family are, or 0. */
  setups: usize = 0;
  holds: Hold | null = null;
  /** Those who can fill its one seat. */
  members: Member[] | null = null;
  calendar: Calendar = unset<Calendar>();
  /** A bit for each resource and skill that it competes for. */
  shares: u32 = 0;
  /** Among the instance's modes. */
  index: i32 = 0;
}

/** The least and most time from a point of an earlier node to a start. */
export class Link {
  constructor(
    public from: Node,
    public fromEnd: bool,
    public least: i32,
    public most: i32,
    public next: Link | null,
  ) {}

  get point(): i32 {
    return this.fromEnd ? this.from.end : this.from.start;
  }
}

export class Material {
  /** For a bought one: where the frontier has the amount drawn. 0 for one that is also made. */
  drawn: usize = 0;
  leadTime: i32 = NEVER;
  receiptTimes: i32[] = [];
  receipts: i32[] = [];
  consumers: Flow[] = [];
  producers: Flow[] = [];
}

export class Flow {
  constructor(
    public node: Node,
    public material: Material,
    public amount: i32,
    public next: Flow | null,
  ) {}
}

export class Job {
  due: i32 = NEVER;
  completionRate: f64 = 0;
  lateRate: f64 = 0;
  lateFee: f64 = 0;
  /** The multiple of its cost that is added to the energy. */
  emphasis: f64 = 0;
  /** Its ramp, as a multiple of the usual width. */
  rampScale: f64 = 1;
  /** Those still to do, each after its predecessors. */
  operations: Node[] = [];
  last: Node = unset<Node>();

  costAt(completion: i32): f64 {
    const cost = this.completionRate * <f64>completion;
    return completion > this.due ? cost + this.lateRate * <f64>(completion - this.due) + this.lateFee : cost;
  }
}

/** A node's rules, as bits. */
export const LINKED = 1;
export const LIMITED = 2;
export const CONSUMES = 4;
export const COMPLETES = 8;
export const MAY_PAUSE = 16;
/** For one trial: its mode or person has been changed; they are to be chosen when it is timed. */
export const EDITED = 32;
export const CHOOSES = 64;
/** Every node has it. */
export const LISTED = 128;

export class Node {
  // What timing reads of every node comes first, within one line of the cache.
  rules: i32 = LISTED;
  /** Its first plain predecessor, or ORIGIN. With LINKED, `links` has more. */
  before: Node = unset<Node>();
  lag: i32 = 0;
  release: i32 = 0;
  mode: Mode = unset<Mode>();
  machine: Machine = NOWHERE;
  member: Member | null = null;
  stretch: Stretch = unset<Stretch>();
  start: i32 = 0;
  end: i32 = 0;
  setup: i32 = 0;
  setupStart: i32 = -1;
  /** In the list; -1 for done and running work. */
  place: i32 = -1;
  /** The edit in which it must go along with a node that is moved. */
  carriedIn: i32 = 0;
  shares: u32 = 0;
  /** It is in the batch of the node before it in the list. */
  joins: bool = false;
  /** Of the shop's calendar. */
  shopStretch: Stretch = unset<Stretch>();
  energy: f64 = 0;
  cost: f64 = 0;

  settledStart: i32 = 0;
  settledEnd: i32 = 0;
  settledSetup: i32 = 0;
  settledSetupStart: i32 = -1;
  settledJoins: bool = false;
  settledMode: Mode = unset<Mode>();
  settledMember: Member | null = null;
  settledEnergy: f64 = 0;
  settledCost: f64 = 0;

  successors: Link | null = null;
  links: Link | null = null;
  consumes: Flow | null = null;
  produces: Flow | null = null;
  latestStart: i32 = NEVER;
  latestEnd: i32 = NEVER;
  family: i32 = 0;
  size: i32 = 0;
  /** It begins a batch of its own if it follows this node. */
  apartFrom: Node | null = null;
  job: Job = unset<Job>();
  modes: Mode[] = [];
  index: i32 = 0;
  /** Scratch space: the node whose end set its start, the cost of a tick there, and where a move wants it. */
  cause: Node | null = null;
  pressure: f64 = 0;
  plannedEnd: i32 = 0;
  anchor: Node = unset<Node>();

  get takesBatches(): bool {
    return this.machine.batchCapacity > 0;
  }

  /** The person stays if the mode has the same choice. */
  assign(mode: Mode, member: Member | null): void {
    this.mode = mode;
    this.machine = mode.machine;
    this.shares = mode.shares;
    this.member = member;
    this.stretch = member ? member.calendar.cursor : mode.calendar.cursor;
  }
}

/** Ends at time 0. */
export const ORIGIN = new Node();

export class Shop {
  nodes: Node[] = [];
  jobs: Job[] = [];
  /** The hours in which most of the work is done. */
  calendar: Calendar = unset<Calendar>();
  meanDuration: f64 = 1;
  setupRate: f64 = 0;
}

export const shop = new Shop();
