import { GoList } from "../../src/go/values/value.ts";

/** A typed list with every short cut, which logs what is asked of it and of the lists made from it. */
export class Numbers extends GoList {
  static upTo(length) {
    return new Numbers([...Array(length).keys()], { made: 0, testIds: [] });
  }

  constructor(numbers, log) {
    super();
    this.numbers = numbers;
    this.log = log;
  }

  get typeName() {
    return "Numbers";
  }

  get length() {
    return this.numbers.length;
  }

  at(index) {
    this.log.made++;
    return this.numbers[index];
  }

  pick(positions) {
    return new Numbers(
      Array.from(positions, (position) => this.numbers[position]),
      this.log,
    );
  }

  filterBy(key, test, testId) {
    this.log.testIds.push(testId);
    return key === "Self" ? new Numbers(this.numbers.filter(test), this.log) : undefined;
  }

  includes(value) {
    return this.numbers.includes(value);
  }

  identityAt(index) {
    return this.numbers[index];
  }

  concat(other) {
    return new Numbers(this.numbers.concat(other.numbers), this.log);
  }
}
