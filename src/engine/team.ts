import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { now } from './budget.js';
import type { Incumbent, News } from './incumbent.js';

type Message = News | { type: 'joined' | 'left' | 'memoryLimit' } | { type: 'mail'; solver: string; content: unknown };

/** A solver that never reads its mail must not fill the heap. */
const MAILBOX_SIZE = 256;

/**
 * The threads of one solve. They never yield to their event loops, so each polls a broadcast channel between slices.
 * Messages suit schedules better than shared memory does, as preemptive ones have no fixed size.
 */
export class Team {
  /** Other threads that have joined and not yet left, as far as this one has heard. */
  present = 0;
  memoryLimited = false;
  private readonly channel: BroadcastChannel;
  private readonly mailboxes = new Map<string, unknown[]>();

  constructor(
    name: string,
    private readonly incumbent: Incumbent,
    private readonly leads: boolean,
  ) {
    this.channel = new BroadcastChannel(name);
    incumbent.publish = (news) => this.post(news);
    if (!leads) this.post({ type: 'joined' });
  }

  poll(): void {
    for (let received; (received = receiveMessageOnPort(this.channel as unknown as MessagePort));) {
      const message = received.message as Message;
      switch (message.type) {
        case 'joined':
          this.present++;
          if (this.leads) for (const news of this.incumbent.recap()) this.post(news);
          break;
        case 'left':
          this.present--;
          break;
        case 'memoryLimit':
          this.memoryLimited = true;
          break;
        case 'mail':
          this.deliver(message.solver, message.content);
          break;
        default:
          this.incumbent.hear(message);
      }
    }
  }

  post(message: Message): void {
    this.channel.postMessage(message);
  }

  collect(solver: string): unknown[] {
    this.poll();
    return this.mailboxes.get(solver)?.splice(0) ?? [];
  }

  /** Sleeps for a millisecond, then polls. */
  idle(): void {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    this.poll();
  }

  /** Waits a moment for the others' last schedules. */
  awaitOthers(mostMs: number): void {
    this.poll();
    for (const until = now() + mostMs; this.present > 0 && now() < until;) this.idle();
  }

  leave(): void {
    if (!this.leads) this.post({ type: 'left' });
    this.incumbent.publish = undefined;
    this.channel.close();
  }

  private deliver(solver: string, content: unknown): void {
    const mailbox = this.mailboxes.get(solver) ?? [];
    if (mailbox.push(content) > MAILBOX_SIZE) mailbox.shift();
    this.mailboxes.set(solver, mailbox);
  }
}
