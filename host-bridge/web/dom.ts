type Child = Node | string | false | undefined;

/** Attributes by name; and listeners, by "on" and the event's name. False and undefined leave an attribute out. */
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

/** Makes an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : `${value}`);
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** Writes text only if it differs, so that an idle page is not laid out again and a screen reader stays quiet. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows the browser's file dialog. It must follow a click or a key. */
export function pickFile(extensions: string[] | undefined, use: (file: File) => void): void {
  const accept = extensions?.map((extension) => `.${extension}`).join(",");
  const input: HTMLInputElement = h("input", {
    type: "file",
    accept,
    onchange: () => input.files?.[0] && use(input.files[0]),
  });
  input.click();
}
