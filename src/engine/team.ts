import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { now, sleepHere, type Portion } from './budget.js';
import type { Incumbent, News } from './incumbent.js';

/** What the leader tells the other threads to work on. */
export interface StagePlan {
  /** The scores of the ranks before this stage's, which it may not exceed. */
  scores: number[];
  /** Undefined where the stage has all the time. */
  portion?: Portion;
}

type Message =
  | News
  | { type: 'joined' | 'left' | 'memoryLimit' | 'asking' | 'caughtUp' | 'stop' }
  | { type: 'stage'; plan: StagePlan }
  | { type: 'mail'; solver: string; content: unknown };

/** A solver that never reads its mail must not fill the heap. */
const MAILBOX_SIZE = 256;

/**
 * The threads of one solve. They never yield to their event loops, so each polls a broadcast channel between slices.
 * Messages suit schedules better than shared memory does, as preemptive ones have no fixed size.
 */
export class Team {
  /** Other threads that have joined this stage and not yet left it, as far as this one has heard. */
  present = 0;
  memoryLimited = false;
  /** For a helper: a stage that the leader has begun. Nothing more is read until this thread enters it. */
  nextStage: { plan: StagePlan; serial: number } | undefined;
  /** For a helper: it has heard what the leader knew when it joined. */
  isCaughtUp = false;
  private isStopped = false;
  private readonly channel: BroadcastChannel;
  private readonly mailboxes = new Map<string, unknown[]>();
  /** Scores mean nothing outside their stage, so every message carries its number. */
  private serial = 0;
  private stage: { plan: StagePlan; incumbent: Incumbent } | undefined;

  constructor(
    name: string,
    private readonly leads: boolean,
  ) {
    this.channel = new BroadcastChannel(name);
    if (!leads) this.post({ type: 'asking' });
  }

  get isStageOver(): boolean {
    return this.isStopped || this.nextStage !== undefined;
  }

  enter(stage: { plan: StagePlan; incumbent: Incumbent }): void {
    this.serial = this.nextStage?.serial ?? this.serial + 1;
    this.stage = stage;
    this.nextStage = undefined;
    this.present = 0;
    this.isCaughtUp = this.isStopped = false;
    this.mailboxes.clear();
    stage.incumbent.publish = (news) => this.post(news);
    this.post(this.leads ? { type: 'stage', plan: stage.plan } : { type: 'joined' });
  }

  poll(): void {
    while (!this.nextStage) {
      const received = receiveMessageOnPort(this.channel as unknown as MessagePort);
      if (!received) return;
      const { serial, message } = received.message as { serial: number; message: Message };
      if (message.type === 'stage') {
        if (serial > this.serial) this.nextStage = { plan: message.plan, serial };
      } else if (message.type === 'asking') {
        if (this.leads && this.stage) this.post({ type: 'stage', plan: this.stage.plan });
      } else if (message.type === 'memoryLimit') this.memoryLimited = true;
      else if (!this.stage) continue;
      else if (message.type === 'defect') this.stage.incumbent.hear(message);
      else if (serial === this.serial) this.hear(message, this.stage.incumbent);
    }
  }

  post(message: Message): void {
    this.channel.postMessage({ serial: this.serial, message });
  }

  collect(solver: string): unknown[] {
    this.poll();
    return this.mailboxes.get(solver)?.splice(0) ?? [];
  }

  /** Sleeps for a millisecond, then polls. */
  idle(): void {
    sleepHere(1);
    this.poll();
  }

  /** Waits a moment for the others' last schedules. */
  awaitOthers(mostMs: number): void {
    this.poll();
    for (const until = now() + mostMs; this.present > 0 && now() < until;) this.idle();
  }

  leaveStage(): void {
    if (!this.stage) return;
    if (!this.leads) this.post({ type: 'left' });
    this.stage.incumbent.publish = undefined;
    this.stage = undefined;
  }

  close(): void {
    this.leaveStage();
    this.channel.close();
  }

  private hear(message: Message, incumbent: Incumbent): void {
    switch (message.type) {
      case 'joined':
        this.present++;
        if (this.leads) for (const news of [...incumbent.recap(), { type: 'caughtUp' } as const]) this.post(news);
        return;
      case 'caughtUp':
        this.isCaughtUp = true;
        return;
      case 'stop':
        this.isStopped = true;
        return;
      case 'left':
        this.present--;
        return;
      case 'mail':
        return this.deliver(message.solver, message.content);
      default:
        return incumbent.hear(message as News);
    }
  }

  private deliver(solver: string, content: unknown): void {
    const mailbox = this.mailboxes.get(solver) ?? [];
    if (mailbox.push(content) > MAILBOX_SIZE) mailbox.shift();
    this.mailboxes.set(solver, mailbox);
  }
}
