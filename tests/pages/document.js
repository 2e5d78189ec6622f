// As much of a browser's document as the pages use. `main` holds the tree that they build.
class Element {
  constructor(tag) {
    Object.assign(this, { tag, classes: [], children: [], style: {} });
    Object.defineProperty(this, "classList", { value: { add: (...names) => this.classes.push(...names) } });
  }
  append(...children) { this.children.push(...children); }
  replaceChildren(...children) { this.children = children; }
  getBoundingClientRect() { return { top: 0 }; }
}
globalThis.root = new Element("main");
globalThis.document = {
  getElementById: () => ({ textContent: globalThis.data }),
  querySelector: () => root,
  createElement: tag => new Element(tag),
};
globalThis.Intl = { NumberFormat: class { format(value) { return String(value); } } };
