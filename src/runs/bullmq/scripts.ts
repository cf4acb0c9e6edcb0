import type { Redis } from 'ioredis';
import type { Command, Layout } from './layout.js';

/**
 * A full Redis refuses a script only at its first write, and never refuses a deletion. What an accepted run needs to
 * finish was set aside when it was accepted, so it is written even if something else has taken that room since.
 */
export const despiteFullMemory = (layout: Layout, script: string) =>
  `redis.call('UNLINK', '${layout.nothing}') ${script}`;

/** Runs the commands in ARGV[1]. Redis cannot undo a script, so a notice that is refused must not fail it. */
const RUN_COMMANDS = `
  for _, command in ipairs(cjson.decode(ARGV[1])) do
    if command[1] == 'PUBLISH' then redis.pcall(unpack(command)) else redis.call(unpack(command)) end
  end
  return 'done'`;

/**
 * KEYS: the idempotency key, the set of queued runs, the reserved bytes. ARGV[2]: the most queued runs. ARGV[3]: a
 * deadline on Redis's clock, since a Redis that was frozen reads the script long after its caller was told 503.
 * ARGV[4]: the most bytes that may be reserved already.
 */
export const CREATE = `
  local earlier = redis.call('GET', KEYS[1])
  if earlier then return earlier end
  if redis.call('SCARD', KEYS[2]) >= tonumber(ARGV[2]) then return 'full' end
  if tonumber(redis.call('GET', KEYS[3]) or 0) > tonumber(ARGV[4]) then return 'noRoom' end
  local now = redis.call('TIME')
  if now[1] * 1000 + now[2] / 1000 > tonumber(ARGV[3]) then return 'late' end
  ${RUN_COMMANDS}`;

/** KEYS: the record. ARGV[2]: the record as the caller read it. */
export const IF_UNCHANGED = `
  if redis.call('GET', KEYS[1]) ~= ARGV[2] then return 'changed' end
  ${RUN_COMMANDS}`;

/** KEYS: the upload. ARGV: its content, and how long it is kept. */
export const UPLOAD = `redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])`;

/**
 * KEYS: any of ours. ARGV: the channel, then commands. Returns those that an ACL forbids, where Redis can tell. Newer
 * versions tell only for a number of arguments that the command takes.
 */
export const FORBIDDEN = `
  redis.call('XLEN', KEYS[1])
  redis.call('PUBLISH', ARGV[1], '')
  local forbidden, key = {}, KEYS[1]
  for index = 2, #ARGV do
    for count = 4, 0, -1 do
      local canTell, isAllowed = pcall(redis.acl_check_cmd, ARGV[index], unpack({ key, key, key, key }, 1, count))
      if canTell and not isAllowed then table.insert(forbidden, ARGV[index]) end
      if canTell then break end
    end
  end
  return forbidden`;

/** Workers of version 0.1.0 give no reserved bytes back, so the count starts afresh whenever no run is open. */
const PROBE = `
  if redis.call('EXISTS', KEYS[1], KEYS[2]) == 0 then redis.call('UNLINK', KEYS[3]) end
  return tonumber(redis.call('GET', KEYS[3]) or 0)`;

/** A write, which only a primary takes. Returns the bytes that are set aside for unfinished runs. */
export async function probe(client: Redis, layout: Layout): Promise<number> {
  const keys = [layout.open('queued'), layout.open('running'), layout.reserved];
  return (await client.eval(despiteFullMemory(layout, PROBE), keys.length, ...keys)) as number;
}

/** Every key is declared, so that a Cluster that is moving their slot refuses the script before it begins. */
export function keysIn(commands: Command[]): string[] {
  const keysOf = ([name, ...values]: Command) => (name === 'RENAME' || name === 'UNLINK' ? values : [values[0]]);
  return [...new Set(commands.filter(([name]) => name !== 'PUBLISH').flatMap(keysOf))];
}
