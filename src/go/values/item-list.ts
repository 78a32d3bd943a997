import { GoList, type Value } from "./value.ts";

/** A typed list that holds its items in an array. A subclass keeps this constructor. */
export abstract class ItemList<Item extends Value> extends GoList<Item> {
  readonly items: readonly Item[];

  constructor(items: readonly Item[]) {
    super();
    this.items = items;
  }

  get length(): number {
    return this.items.length;
  }

  at(index: number): Item | undefined {
    return this.items[index];
  }

  pick(positions: ArrayLike<number>): this {
    return this.with(Array.from(positions, (position) => this.items[position] as Item));
  }

  with(items: readonly Item[]): this {
    return new (this.constructor as new (items: readonly Item[]) => this)(items);
  }
}
