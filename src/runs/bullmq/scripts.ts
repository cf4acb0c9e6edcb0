/** Both scripts check a condition and then, in the same atomic step, run the list of commands in ARGV[1]. */
const RUN_COMMANDS = `
  for _, command in ipairs(cjson.decode(ARGV[1])) do redis.call(unpack(command)) end
  return 'done'`;

/**
 * KEYS: the idempotency key, the set of queued runs. ARGV[2]: the most queued runs. ARGV[3]: a deadline on Redis's
 * clock, since a Redis that was frozen reads the script long after its caller was told 503.
 */
export const CREATE = `
  local earlier = redis.call('GET', KEYS[1])
  if earlier then return earlier end
  if redis.call('SCARD', KEYS[2]) >= tonumber(ARGV[2]) then return 'full' end
  local now = redis.call('TIME')
  if now[1] * 1000 + now[2] / 1000 > tonumber(ARGV[3]) then return 'late' end
  ${RUN_COMMANDS}`;

/** KEYS: the record. ARGV[2]: the record as the caller read it. */
export const IF_UNCHANGED = `
  if redis.call('GET', KEYS[1]) ~= ARGV[2] then return 'changed' end
  ${RUN_COMMANDS}`;
