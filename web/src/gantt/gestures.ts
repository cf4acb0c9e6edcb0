import type { Gantt } from './gantt.js';
import type { Spot } from './lanes.js';

export const ZOOM_STEP = 1.6;
/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;

export function watchPointer(gantt: Gantt, canvas: HTMLElement): void {
  let dragged = 0;
  canvas.addEventListener('pointerdown', ({ pointerId }) => {
    dragged = 0;
    canvas.setPointerCapture(pointerId);
  });
  canvas.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY, offsetX, offsetY }) => {
    const isDragging = buttons === 1 && pointerType === 'mouse';
    if (isDragging) {
      dragged += Math.abs(movementX) + Math.abs(movementY);
      gantt.viewport.scroller.scrollBy(-movementX, -movementY);
    }
    const spot = isDragging ? undefined : gantt.spotAt(offsetX, offsetY);
    canvas.style.cursor = isDragging ? 'grabbing' : spot ? 'pointer' : '';
    gantt.hover(spot);
  });
  canvas.addEventListener('pointerleave', () => gantt.hover(undefined));
  canvas.addEventListener('click', ({ offsetX, offsetY }) => {
    const spot = gantt.spotAt(offsetX, offsetY);
    if (dragged < CLICK_SLACK) gantt.select(spot?.bar === gantt.selected?.bar ? undefined : spot);
  });
  // A pinch on a trackpad arrives as the wheel with Ctrl.
  const zoom = (event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    gantt.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), event.offsetX);
  };
  canvas.addEventListener('wheel', zoom, { passive: false });
}

export function watchKeys(gantt: Gantt): void {
  const move = (step: (from: Spot) => Spot) => () =>
    gantt.select(gantt.selected ? step(gantt.selected) : gantt.lanes.find(() => true));
  const zoom = (factor: number) => () => {
    gantt.zoomBy(factor);
    gantt.select(gantt.selected);
  };
  const actions = new Map([
    ['ArrowLeft', move((from) => gantt.lanes.beside(from, -1))],
    ['ArrowRight', move((from) => gantt.lanes.beside(from, 1))],
    ['ArrowUp', move((from) => gantt.lanes.across(from, -1))],
    ['ArrowDown', move((from) => gantt.lanes.across(from, 1))],
    ['Home', move((from) => gantt.lanes.beside(from, -Infinity))],
    ['End', move((from) => gantt.lanes.beside(from, Infinity))],
    ['+', zoom(ZOOM_STEP)],
    ['=', zoom(ZOOM_STEP)],
    ['-', zoom(1 / ZOOM_STEP)],
    ['0', zoom(0)],
    ['Escape', () => gantt.select(undefined)],
  ]);
  gantt.viewport.scroller.addEventListener('keydown', (event) => {
    const action = actions.get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
