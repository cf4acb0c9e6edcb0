export type Child = Node | string | false | undefined;

export const byId = <Kind extends Element = HTMLElement>(id: string): Kind => document.querySelector<Kind>(`#${id}`)!;

const present = (children: Child[]) => children.filter((child) => child !== false && child !== undefined);

/** Strings become text nodes, so nothing from a file is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...present(children));
  return created;
}

export function fill(id: string, ...children: Child[]): void {
  byId(id).replaceChildren(...present(children));
}

/** Fills a section's content, and hides the section where there is none. */
export function fillSection(section: string, content: string, children: Child[]): void {
  fill(content, ...children);
  byId(section).hidden = present(children).length === 0;
}

/** Messages set field names in backticks. */
export const prose = (message: string): Child[] =>
  message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element('code', {}, part) : part));

/** The first `most` items as list entries, and one more that counts the rest. */
export function listOf<Item>(items: Item[], most: number, entryOf: (item: Item) => Child[]): HTMLLIElement[] {
  const entries = items.slice(0, most).map((item) => element('li', {}, ...entryOf(item)));
  return items.length > most ? [...entries, element('li', {}, `and ${items.length - most} more`)] : entries;
}
