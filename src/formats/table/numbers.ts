export type DecimalMark = 'point' | 'comma';

/** Spaces and apostrophes may group digits under either mark. */
const PATTERNS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?(?=\.?\d)([1-9]\d{0,2}([, '’]\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(?=,?\d)([1-9]\d{0,2}([. '’]\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

function readAs(text: string, mark: DecimalMark): number | undefined {
  const plain = text.normalize('NFKC').replace('−', '-');
  if (!PATTERNS[mark].test(plain)) return undefined;
  return Number(plain.replace(mark === 'point' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.')) + 0;
}

/** The values that a text may stand for: none, one, or for the likes of 1,250 two. */
export function numberReadings(text: string, mark?: DecimalMark): number[] {
  const marks: DecimalMark[] = mark ? [mark] : ['point', 'comma'];
  return [...new Set(marks.map((each) => readAs(text, each)))].filter((value) => value !== undefined);
}

/** The marks of the numbers that can be read in one way only. */
export function marksShownBy(texts: string[]): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const asPoint = readAs(text, 'point') !== undefined;
    if (asPoint !== (readAs(text, 'comma') !== undefined)) marks.add(asPoint ? 'point' : 'comma');
  }
  return [...marks];
}
