/** No plan reaches this time, and the sum of two times fits 32 bits. */
export const NEVER: i32 = 1 << 30;

/** Of working time. Whoever looks one up keeps it, and mostly finds the next in a step or none. */
export class Stretch {
  open: i32 = NEVER;
  close: i32 = i32.MAX_VALUE;
  previousClose: i32 = i32.MIN_VALUE;
  /** Working time before it. */
  worked: i32 = 0;
  next: Stretch = changetype<Stretch>(0);
  previous: Stretch = changetype<Stretch>(0);
  /** When the last long break before it began, or -1; and the working time since then, up to `open`. */
  breakStart: i32 = -1;
  workedSinceBreak: i32 = 0;

  /** The first stretch that closes after the time. */
  at(time: i32): Stretch {
    let stretch: Stretch = changetype<Stretch>(this);
    while (time >= stretch.close) stretch = stretch.next;
    while (time < stretch.previousClose) stretch = stretch.previous;
    return stretch;
  }

  /** Working time before a time for which `at` gives this stretch. */
  workBefore(time: i32): i32 {
    return this.worked + max(time - this.open, 0);
  }
}

/** Its last stretch opens at NEVER. */
export class Calendar {
  cursor: Stretch = new Stretch();

  /** In rising order. */
  add(open: i32, close: i32, longBreak: i32): void {
    const stretch = this.cursor;
    const next = (this.cursor = stretch.next = new Stretch());
    if (stretch.worked > 0 && open - stretch.previousClose > longBreak) {
      stretch.breakStart = stretch.previousClose;
      stretch.workedSinceBreak = 0;
    }
    stretch.open = open;
    stretch.close = next.previousClose = close;
    next.previous = stretch;
    next.worked = stretch.worked + close - open;
    next.breakStart = stretch.breakStart;
    next.workedSinceBreak = stretch.workedSinceBreak + close - open;
  }

  workBefore(time: i32): i32 {
    return (this.cursor = this.cursor.at(time)).workBefore(time);
  }

  /** The working instant before which so much has been done. */
  timeOf(work: i32): i32 {
    let stretch = this.cursor;
    while (stretch.open < NEVER && work >= stretch.next.worked) stretch = stretch.next;
    while (stretch.worked > 0 && work < stretch.worked) stretch = stretch.previous;
    this.cursor = stretch;
    return stretch.open < NEVER ? stretch.open + max(work - stretch.worked, 0) : NEVER - 1;
  }

  /** As `finish`, from where it last looked. */
  finish(from: i32, work: i32, mayPause: bool): i32 {
    const end = finish(this.cursor, from, work, mayPause);
    this.cursor = foundStretch;
    return end;
  }
}

/** What goes with the end that `finish` last gave. */
export let foundStart: i32 = 0;
export let foundStretch: Stretch = changetype<Stretch>(0);

/** When work that may begin at `from` is done; NEVER or later where the calendar has no place for it. */
export function finish(near: Stretch, from: i32, work: i32, mayPause: bool): i32 {
  let stretch = near.at(from);
  let start = max(from, stretch.open);
  while (!mayPause && start + work > stretch.close) start = (stretch = stretch.next).open;
  foundStart = start;
  foundStretch = stretch;
  let end = start + work;
  for (; end > stretch.close; stretch = stretch.next) end = stretch.next.open + (end - stretch.close);
  return min(end, NEVER);
}
