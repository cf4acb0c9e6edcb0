export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface BoxStyle {
  fill?: string;
  stroke?: string;
  opacity?: number;
  /** Asked for only by a surface that can show it. */
  hint?: () => string;
}

export interface TextStyle {
  fill: string;
  bold?: boolean;
  centred?: boolean;
  opacity?: number;
}

/** What a chart is drawn on: an SVG file, or the canvas of the planner's page. */
export interface Surface {
  /** A plain area or line. */
  band(box: Box, fill: string): void;
  /** With rounded corners where it is wide enough. */
  bar(box: Box, style: BoxStyle): void;
  diamond(x: number, y: number, radius: number, style: BoxStyle): void;
  /** `y` is the middle of the line. */
  text(text: string, x: number, y: number, style: TextStyle): void;
}

export const FONT_SIZE = 12;
export const FONT_FAMILY = 'Helvetica, Arial, sans-serif';

/** Small boxes stay square, which is crisper and much faster to draw. */
export const cornerRadiusOf = ({ width, height }: Box): number => (Math.min(width, height) > 10 ? 3 : 0);

function characterWidth(character: string): number {
  if (character > '\u2e7f') return 12.5;
  if (/[ -/:;fijlrtI]/.test(character)) return 4.2;
  return /[MWmw@]/.test(character) ? 11 : /\p{Lu}/u.test(character) ? 8.7 : 6.8;
}

/** An estimate on the wide side, since a file cannot know the font that will show it. */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

/** As much of a text as fits, cut at its start or its end. */
export function fitText(text: string, room: number, cut: 'start' | 'end'): string {
  if (textWidth(text) <= room) return text;
  const characters = cut === 'end' ? [...text] : [...text].reverse();
  let left = room - FONT_SIZE;
  const kept = characters.filter((character) => (left -= characterWidth(character)) >= 0);
  if (kept.length < 3) return '';
  return cut === 'end' ? `${kept.join('')}…` : `…${kept.reverse().join('')}`;
}
