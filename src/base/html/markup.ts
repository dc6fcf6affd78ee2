/** Text that is already HTML. Everything else is escaped on its way into a template. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Child = Markup | string | number | false | null | undefined | readonly Child[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function render(child: Child): string {
  if (child instanceof Markup) return child.text;
  if (Array.isArray(child)) return child.map(render).join("");
  if (child === false || child === null || child === undefined) return "";
  return String(child).replace(/[&<>"']/g, (char) => ENTITIES[char] as string);
}

export const html = (parts: TemplateStringsArray, ...children: Child[]): Markup =>
  new Markup(parts.map((part, at) => part + render(children[at])).join(""));
