import { firstUpper } from "./letter-case.ts";

/*
 * Section titles come from these rules, so they give what Hugo gives even where English differs: "videoes".
 * The lists of words and endings therefore derive from those of flect (https://github.com/gobuffalo/flect), the
 * library that Hugo uses, down to its "octupuses". Its MIT licence is in the notices.
 */

type Pair = readonly [singular: string, plural: string];

/** "a>b" is a singular and its plural. A lone word is both. */
const pairs = (list: string): Pair[] =>
  list.split(/\s+/).map((entry) => {
    const [singular = "", plural = singular] = entry.split(">");
    return [singular, plural];
  });

const words = pairs(`aircraft bison blues equipment jeans money moose police rice salmon shrimp swine trout tuna you
  agenda>agendas bureau>bureaus dwarf>dwarfs media alias>aliases alumna>alumnae alumnus>alumni apex>apices appendix>appendices axis>axes bacillus>bacilli
  basis>bases base>bases cactus>cacti codex>codices corpus>corpora crisis>crises criterion>criteria
  curriculum>curriculums diagnosis>diagnoses die>dice ellipsis>ellipses focus>foci formula>formulas genus>genera
  human>humans larva>larvae locus>loci louse>lice matrix>matrices minutia>minutiae mouse>mice museum>museums
  nebula>nebulae nucleus>nuclei oasis>oases octopus>octupuses ox>oxen phenomenon>phenomena prognosis>prognoses
  quota>quotas radius>radii stadium>stadiums syllabus>syllabi synopsis>synopses testis>testes thief>thieves
  vedalia>vedalias vertebra>vertebrae vertex>vertices vita>vitae vortex>vortices latex>latices château>châteaux
  cookie>cookies movie>movies shoe>shoes house>houses use>uses`);

/** The first ending that fits decides. */
const endings = pairs(`deer fish information news price series sheep species child>children foot>feet goose>geese
  person>people tooth>teeth man>men index>indices thesis>theses lysis>lyses eau>eaux hive>hives tive>tives move>moves
  imum>ima ium>ia eum>ea oum>oa dum>da brum>bra trum>tra ovum>ova llum>lla ulum>ula olum>ola ylum>yla atum>ata etum>eta
  itum>ita otum>ota entum>enta potato>potatoes tomato>tomatoes piano>pianos volcano>volcanos io>ios lo>los oo>oos to>tos o>oes eaf>eaves oaf>oaves lf>lves
  fe>ves rf>rves ay>ays ey>eys oy>oys quy>quies uy>uys y>ies ez>ezzes iz>izzes tz>tzes zz>zzes ache>aches
  ch>ches sh>shes ss>sses cause>causes clause>clauses us>uses x>xes`);

function inflect(text: string, from: 0 | 1, to: 0 | 1): string | undefined {
  const start = text.search(/(?:\p{Lu}?\p{Ll}*)$/u);
  const word = text.slice(start).toLowerCase();
  const whole = words.find((pair) => pair[to] === word) ?? words.find((pair) => pair[from] === word);
  if (whole) return text.slice(0, start) + (text[start] === word[0] ? whole[to] : firstUpper(whole[to]));
  const lower = text.slice(0, start) + (/^\p{Lu}\p{Ll}/u.test(text.slice(start)) ? word : text.slice(start));
  for (const pair of endings) {
    if (lower.endsWith(pair[to])) return text;
    if (!lower.endsWith(pair[from])) continue;
    const changed = lower.slice(0, -pair[from].length) + pair[to];
    return text.slice(0, start + 1) + changed.slice(start + 1);
  }
  return undefined;
}

export function pluralize(text: string): string {
  if (text.trimEnd() !== text || text === "") return text;
  return inflect(text, 0, 1) ?? (text.endsWith("s") ? text : `${text}s`);
}

export function singularize(text: string): string {
  return inflect(text, 1, 0) ?? text.replace(/s$/, "");
}
