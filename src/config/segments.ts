import { compileGlobList, type Matcher } from "../data/glob.ts";
import { decodeMatrix, holds, passesInOrder, resolveMatrix, type SitePlace } from "./dimensions.ts";
import type { Setting } from "./settings.ts";
import type { OutputFilter } from "./types.ts";

function globsIn(setting: Setting): Matcher {
  const rules = setting.texts().map((glob) => ({ narrows: glob.startsWith("! "), passes: compileGlobList([glob]) }));
  return (text) => passesInOrder(rules, text);
}

/** True if any of the rules matches, where a rule matches if all its fields do. */
function anyOf(rules: Setting, place: SitePlace): OutputFilter {
  const tests = rules.items().flatMap((rule): OutputFilter[] => {
    const sites = resolveMatrix(decodeMatrix(rule.at("sites.matrix"), rule.at("lang").text()), place.axes);
    const [kinds, paths, formats] = [globsIn(rule.at("kind")), globsIn(rule.at("path")), globsIn(rule.at("output"))];
    return holds(sites, place.at) ? [(kind, path, format) => kinds(kind) && paths(path) && formats(format)] : [];
  });
  return (...output) => tests.some((test) => test(...output));
}

/** Which of one site's outputs `renderSegments` asks for. Undefined means all. */
export function decodeSegments(root: Setting, place: SitePlace): OutputFilter | undefined {
  const wanted = root.at("renderSegments").lowerTexts();
  const segments = root
    .at("segments")
    .entries()
    .filter(({ name }) => wanted.includes(name))
    .map((segment) => ({
      includes: anyOf(segment.at("includes"), place),
      excludes: anyOf(segment.at("excludes"), place),
    }));
  if (segments.length === 0) return undefined;
  return (...output) => segments.some(({ includes, excludes }) => includes(...output) && !excludes(...output));
}
