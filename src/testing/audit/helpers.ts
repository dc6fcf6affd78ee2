import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { familyOf } from "../../repository/languages/common/language.ts";
import type { Helper } from "./file-checks.ts";
import type { FileRecord } from "./read-tests.ts";

type Home = Pick<FileRecord, "path" | "language" | "mentions" | "helpers" | "hasTests">;

/** Whether code in one file may call a helper in another. Names are not resolved further, so this errs towards yes. */
export function canSee({ path, language, mentions }: Home, other: string, hasTests = false): boolean {
  if (path === other || !language.testFileName.test(other)) return true;
  if (language.hasGlobalFunctions && !hasTests) return true;
  if (language.sharesFolder && posix.dirname(path) === posix.dirname(other)) return true;
  return mentions.includes(posix.basename(other).replace(/\..*/, ""));
}

/** The helpers of all test code, by language and name. */
export class HelperIndex {
  readonly #byName: Map<string, { helper: Helper; home: Home }[]>;

  constructor(homes: readonly Home[]) {
    const helpers = homes.flatMap((home) => home.helpers.map((helper) => ({ helper, home })));
    this.#byName = groupBy(helpers, ({ helper, home }) => [`${familyOf(home.language)} ${helper.name}`]);
  }

  /** Whether calling these names from a file can lead, through any chain of helpers, to one that is `wanted`. */
  reaches(
    from: Home,
    names: readonly string[],
    wanted: (helper: Helper) => boolean,
    seen = new Set<Helper>(),
  ): boolean {
    return names.some((name) => {
      const own = from.helpers.filter((helper) => helper.name === name).map((helper) => ({ helper, home: from }));
      return (own.length > 0 ? own : (this.#byName.get(`${familyOf(from.language)} ${name}`) ?? [])).some(
        ({ helper, home }) => {
          if (seen.has(helper) || !canSee(from, home.path, home.hasTests)) return false;
          seen.add(helper);
          return wanted(helper) || this.reaches(home, helper.calls, wanted, seen);
        },
      );
    });
  }
}
