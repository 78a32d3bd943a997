import fc from "fast-check";

/** What ends, opens or overflows something in one language or another. */
const TROUBLE = [
  ...`{ } [ ] ( ) < > " ' \` \\ / * _ - + = : ; , . | & # % $ @ ! ? ~ ^ {{ }} <!-- --> --- __proto__ constructor`.split(
    " ",
  ),
  ...["\n", "\n\n", "\r", "\t", " ", "    ", "\0", "\x1b", "\u2028", "\ud800", "é", "茶", "🫖", "%ff", "&#x110000;"],
  ...["0", "-1", "1.5", "1e999", "4294967296", "99999999999999999999", "null", "true"],
];

const change = fc.record({
  at: fc.nat(),
  length: fc.constantFrom(0, 0, 1, 1, 2, 5, 12, 40),
  /** A number copies from that place in the text. */
  insert: fc.oneof(fc.constant(""), fc.constantFrom(...TROUBLE), fc.constantFrom(...TROUBLE), fc.nat()),
});

/** Good samples with a few slips in each, which reach further into a parser than noise does. */
export const mutationOf = (samples: string[]) =>
  fc
    .tuple(fc.constantFrom(...samples), fc.array(fc.noBias(change), { minLength: 1, maxLength: 5 }))
    .map(([sample, changes]) =>
      changes.reduce((text, { at, length, insert }) => {
        const start = at % (text.length + 1);
        const added = typeof insert === "string" ? insert : text.substr(insert % (text.length + 1), 1 + (insert % 23));
        return text.slice(0, start) + added + text.slice(start + length);
      }, sample),
    );
