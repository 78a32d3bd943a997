import { type Commit, historyNeed } from "../../git/history.ts";
import { parseTime, Time } from "../../go/time/time.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { GoObject } from "../../go/values/value.ts";
import { HISTORY_FILE } from "../../storage/reserved-paths.ts";
import type { Rendering } from "../rendering.ts";

class GitInfos extends ItemList<GitInfo> {
  get typeName(): string {
    return "gitmap.GitInfos";
  }

  Reverse(): GitInfos {
    return new GitInfos(this.items.toReversed());
  }
}

/** A commit that changed a page's file. */
export class GitInfo extends GoObject {
  readonly typeName = "*gitmap.GitInfo";
  readonly Hash: string;
  readonly AbbreviatedHash: string;
  readonly Subject: string;
  readonly Body: string;
  readonly AuthorName: string;
  readonly AuthorEmail: string;
  readonly AuthorDate: Time;
  readonly CommitDate: Time;
  readonly #earlier: readonly Commit[];

  constructor(commit: Commit, earlier: readonly Commit[]) {
    super();
    this.Hash = commit.hash;
    this.AbbreviatedHash = commit.hash.slice(0, 7);
    this.Subject = commit.subject;
    this.Body = commit.body;
    this.AuthorName = commit.authorName;
    this.AuthorEmail = commit.authorEmail;
    this.AuthorDate = parseTime(commit.authorDate) ?? Time.zero;
    this.CommitDate = parseTime(commit.commitDate) ?? Time.zero;
    this.#earlier = earlier;
  }

  Parent(): GitInfo | null {
    return newest(this.#earlier);
  }

  Ancestors(): GitInfos {
    return new GitInfos(this.#earlier.map((commit, at) => new GitInfo(commit, this.#earlier.slice(at + 1))));
  }
}

const newest = ([commit, ...earlier]: readonly Commit[]): GitInfo | null =>
  commit ? new GitInfo(commit, earlier) : null;

export function gitInfoOf(file: string, rendering: Rendering): GitInfo | null {
  const entry = rendering.file(HISTORY_FILE);
  return newest((entry && rendering.needs.want(historyNeed(entry))?.commitsOf(file)) ?? []);
}
