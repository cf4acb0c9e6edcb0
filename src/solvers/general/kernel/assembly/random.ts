let state: u64 = 1;

export function seed(value: f64): void {
  state = (<u64>(value * 9007199254740992.0)) | 1;
}

/** Marsaglia's xorshift. */
function bits(): u64 {
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return state >> 32;
}

/** Uniform in [0, 1). */
export function uniform(): f64 {
  return <f64>(<i64>bits()) * (1 / 4294967296.0);
}

export function below(count: i32): i32 {
  return <i32>((bits() * <u64>count) >> 32);
}

export function toss(): bool {
  return below(2) === 0;
}

export function pickDirection(): i32 {
  return 2 * below(2) - 1;
}

/** From 1 up: 1 half of the time, and large now and then. */
export function pickDistance(): i32 {
  return <i32>(1 / (1 - 0.95 * uniform()));
}

/** Either way, and every scale between the two as likely as any other. */
export function pickShift(least: f64, most: f64): i32 {
  return pickDirection() * <i32>(1 + least * Mathf.exp(Mathf.log(<f32>(most / least)) * <f32>uniform()));
}
