import { call } from '../api.js';
import { byId } from '../dom.js';
import { sourceOf, type Source } from './source.js';

const example = byId<HTMLSelectElement>('example');

export async function exampleSource(name: string): Promise<Source> {
  example.value = name;
  return sourceOf(name, await call(`examples/${name}`));
}

/** The file dialog, the list of examples, and a drop anywhere on the page. */
export function watchPickers(open: (source: Promise<Source>) => void): void {
  const input = byId<HTMLInputElement>('file');
  const openFile = (file: File | undefined) => {
    if (!file) return;
    example.value = '';
    open(sourceOf(file.name, file));
  };
  input.addEventListener('change', () => {
    openFile(input.files![0]);
    // Otherwise the same file, once mended, could not be opened again.
    input.value = '';
  });
  example.addEventListener('change', () => example.value && open(exampleSource(example.value)));

  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') openFile(event.dataTransfer.files[0]);
    });
  }
}
