import type { ValueMap } from "../go/values/value.ts";
import { type Position, SiteError } from "../support/error.ts";
import { type Body, splitBody } from "./body.ts";
import { decodeJson } from "./json.ts";
import { decodeOrgHead } from "./org-head.ts";
import { decodeToml } from "./toml.ts";
import { decodeYaml } from "./yaml.ts";

export interface FrontMatter extends Body {
  /** With its keys as written: see `toParams`. Empty when there is no front matter. */
  readonly data: ValueMap;
}

const DECODERS = { yaml: decodeYaml, toml: decodeToml, json: decodeJson, org: decodeOrgHead };

export function splitFrontMatter(text: string, file: string): FrontMatter {
  const parts = splitBody(text, file);
  const data = (parts.format && DECODERS[parts.format](parts.head, { file, firstLine: parts.headLine })) ?? new Map();
  if (data instanceof Map) {
    checkSaidOnce(data, { file, line: parts.headLine + 1 });
    return { ...parts, data };
  }
  const example = parts.format === "yaml" ? "title: Hello" : 'title = "Hello"';
  throw new SiteError(`front matter must be a set of fields, such as ${example}`, { file, line: parts.headLine + 1 });
}

/** Of two keys that differ only in case the last one counts, which must not be how a page goes public. */
function checkSaidOnce(data: ValueMap, position: Position): void {
  const said = new Map<string, string>();
  for (const key of data.keys()) {
    if (!/^(draft|private)$/i.test(key)) continue;
    const other = said.get(key.toLowerCase());
    if (other && data.get(other) !== data.get(key)) {
      throw new SiteError(`the fields "${other}" and "${key}" disagree: keep one of them`, position);
    }
    said.set(key.toLowerCase(), key);
  }
}
