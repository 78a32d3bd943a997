import { mediaTypeOfFile } from "../../config/media-types.ts";
import { MediaTypeObject } from "../../config/objects.ts";
import { GoObject, type ValueMap } from "../../go/values/value.ts";
import { type Body, wantFacts } from "../body.ts";
import type { AssetHost } from "../host.ts";
import { escapePath, withoutHost } from "../resource.ts";

/** A source map, font or image that a build publishes beside its main file. */
class Artifact extends GoObject {
  readonly typeName = "*resources.artifact";
  readonly Permalink: string;
  readonly RelPermalink: string;
  readonly MediaType: MediaTypeObject;

  constructor({ config }: AssetHost, path: string) {
    super();
    this.Permalink = config.baseURL + escapePath(path);
    this.RelPermalink = withoutHost(this.Permalink);
    this.MediaType = new MediaTypeObject(mediaTypeOfFile(config, path));
  }
}

/** The `.Data` of a build. */
export function artifactsOf(host: AssetHost, body: Body): ValueMap {
  const companions = wantFacts(host, body)?.companions ?? [];
  for (const companion of companions) host.publish(companion);
  const paths = companions.map(({ path }) => path).sort();
  return new Map([["Artifacts", paths.map((path) => new Artifact(host, path))]]);
}
