import fc from "fast-check";
import { expect, test } from "vitest";
import { quoteCommand } from "../../src/base/commands/quote.ts";
import { readShellLine } from "../../src/policy/shell/line.ts";
import { judging, linesNot, linesOf } from "./judging.ts";

const FORCE = "rules: [{name: force, effect: deny, command: git push --force}]";
const ruleOn = (command) => judging({ rules: [{ command }] }).shell;

test("a rule sees a command through chains, substitutions, wrappers and nested shells", () => {
  const lines = linesOf`
    git push --force
    git push origin main -f
    git push -uf origin main
    git push origin +main
    git -C app -c core.pager=cat --no-pager push --force
    git --git-dir=.git push --force
    /usr/bin/git push --force
    GIT.EXE push --force
    "C:\Program Files\Git\bin\git.exe" push --force
    g\it "pu"sh $'--force'
    cd app; ls | wc -l || git push --force &
    ls⏎git push \⏎  --force
    (cd app && { git push --force; })
    if true; then git push --force; fi
    for remote in a b; do git push $remote --force; done
    case x in x) git push --force;; esac
    ship() { git push --force; }; ship
    echo "done: $(git push --force)"
    echo ´git push --force´
    diff <(git push --force) a
    OUT=$(git push --force)
    echo §{A:-$(git push --force)}
    cat <<END⏎$(git push --force)⏎END
    ! time git push --force
    sudo -Eu deploy env -i A=1 nice -n 5 timeout -s KILL 60 nohup git push --force
    sudo -uroot git push --force
    command git push --force
    exec git push --force
    env -S "git push --force"
    bash -lc 'git push --force'
    sh -e -o pipefail -c "cd a && sh -c 'git push --force'"
    eval "git push" --force
    su deploy -c 'git push --force'
    bash <<'END'⏎git push --force⏎END
    sh <<< "git push --force"
    echo 'git push --force' | sh
    cat <<END | bash⏎git push --force⏎END
    echo origin | xargs -I{} git push {} --force
    echo --force | xargs git push
    find . -name .git -execdir git push --force \;
    ssh -p 22 build.test 'git push --force'
    docker exec -it -u root box git push --force
    watch -n 5 git push --force
    git submodule foreach 'git push --force'
    git -c alias.ship='push --force' ship
    trap 'git push --force' EXIT
    G=git; FLAG=--force; $G push $FLAG
    CMD="git push --force"; $CMD
    $(which git) push --force
    git {push,--force}
    cmd /c git push --force
    pwsh -NoProfile -Command "git push --force"
  `;
  lines.push("git push --force\r\n", "echo \\\r\ngit push --force");
  expect(linesNot("deny", judging(FORCE).shell, lines)).toEqual([]);
});

test("words in data position, and near misses, are no command", () => {
  const lines = linesOf`
    git status && npm test
    git push origin main
    git push --force-with-lease
    git push origin "$BRANCH"
    git push origin -- --force
    git commit -m "never git push --force"
    git commit -m push --force
    git stash push --force
    git --no-pager stash push --force
    git -C push status --force
    echo git push --force
    grep -rn "git push --force" docs
    ls # git push --force
    cat <<'END' > notes.md⏎$(git push --force)⏎git push --force⏎END
    git push; rm --force a
    command -v git push --force
    legit push --force
    "$PYTHON" -m pytest
    bash scripts/test.sh
  `;
  expect(linesNot("allow", judging(FORCE).shell, lines)).toEqual([]);
});

test("what cannot be parsed or known goes to review, but only where command rules exist", () => {
  const lines = linesOf`
    echo "unclosed
    if true; then ls
    echo $(ls |)
    bash -c 'echo "unclosed'
    $CMD
    $TOOL push --force
    git $ACTION --force
    eval "$(cat saved)"
    cat saved | sh
  `;
  expect(linesNot("review", judging(FORCE).shell, lines)).toEqual([]);
  expect(linesNot("allow", judging("blocked_tools: [x]").shell, lines)).toEqual([]);
  expect(judging(FORCE).shell('git push --force; echo "unclosed')).toBe("deny");
  expect(judging(FORCE).shell(`${"eval ".repeat(40)}ls`)).toBe("review");
  expect(judging(FORCE).shell(`find ${"-exec find ".repeat(60)}`)).toBe("review");
});

test.each([
  ["rm -rf", ["rm -fr a", "rm a -r -f", "rm --recursive --force a", "rm -Rfv a"], ["rm -r a", "rm -f a"]],
  ["rm -rf /", ["rm -fr /"], ["rm -rf /tmp/a"]],
  ["rm -rf ~", ["rm -rf ~/", "rm -rf $HOME", 'rm -rf "$HOME/"'], ["rm -rf ~/a"]],
  ["kubectl delete", ["kubectl -n prod delete pod a", "kubectl --as admin delete pod a"], ["kubectl get delete"]],
  ["kubectl delete -n prod", ["kubectl --namespace=prod delete pod a"], ["kubectl delete pod a -n test"]],
  ["ship --env prod", ["ship app --env=prod", "ship --env prod"], ["ship --env test"]],
  ["npm publish", ["npm --workspace a publish", "npx npm@10 publish"], ["npm --silent run publish"]],
  ["npm run deploy*", ["npm run deploy:prod", "npm run-script deploy"], ["npm run build"]],
  ["pip install", ["python3 -m pip install a", "uv run pip install a"], ["pip list"]],
  ["terraform apply -auto-approve", ["terraform -chdir=a apply --auto-approve"], ["terraform apply -var a=1"]],
  ["find -delete", ["find . -name a -delete"], ["find . -depth -ls -type d"]],
  ["git branch -D", ["git branch -D a", "git branch --delete --force a"], ["git branch -d a"]],
  ["git commit --no-verify", ["git commit -anm fix"], ["git commit -m -n", "git commit -mnew"]],
  ["git push * main", ["git push origin main"], ["git push origin next"]],
  ["./deploy.sh", ["bash scripts/deploy.sh", "./deploy.sh prod", "source deploy.sh"], ["cat deploy.sh"]],
  ["sudo", ["sudo ls", "env sudo -i"], ["man sudo"]],
  ["curl -X DELETE", ["curl --request DELETE a.test", "curl -sXDELETE a.test"], ["curl -X GET a.test"]],
])("the pattern %s", (pattern, stopped, passed) => {
  const decide = ruleOn(pattern);
  expect([...linesNot("deny", decide, stopped), ...linesNot("allow", decide, passed)]).toEqual([]);
});

test("the strictest part of a line decides, wherever it stands", () => {
  const { shell, check } = judging(`name: team
rules:
  - {name: push, effect: review, command: git push}
  - {name: force, effect: deny, command: git push --force, reason: History is shared.}`);
  expect(shell("cd app && git push")).toBe("review");
  const { decision, reasons } = check("Bash", { command: "git push && git push -f" });
  expect([decision, reasons.map(({ policy, rule }) => `${policy} ${rule}`)]).toEqual([
    "deny",
    ["team force", "team push"],
  ]);
  expect(reasons[0].message).toBe("History is shared. Matched the command `git push -f`.");
});

test("every host's shell tool is read, and so is an argument list", () => {
  const { decide } = judging(FORCE);
  for (const tool of ["Bash", "bash", "PowerShell", "run_in_terminal", "Shell", "mcp__box__execute"])
    expect(decide(tool, { command: "git push --force" }), tool).toBe("deny");
  expect(decide("write_bash", { shellId: "1", input: "git push --force\n" })).toBe("deny");
  expect(decide("powershell", { command: "cd C:\\app\\; & git.exe push `\r\n --force" })).toBe("deny");
  expect(decide("run", { task: { command: ["sh", "-c", "git push --force"] } })).toBe("deny");
  expect(decide("run", { command: "git", args: ["push", "--force"] })).toBe("deny");
  expect(decide("Write", { file_path: "a.md", content: "git push --force" })).toBe("allow");
  expect(decide("mcp__plumbline__policy_check", { tool: "Bash", arguments: { command: "git push -f" } })).toBe("allow");
});

test("any quoted argument list reads back as itself, also inside sh -c", () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab '\"$`\\;|&(){}*~#\n=é") });
  fc.assert(
    fc.property(fc.array(word, { maxLength: 5 }), fc.nat(3), (words, depth) => {
      let line = quoteCommand(["prog", ...words]);
      for (let level = 0; level < depth; level++) line = quoteCommand(["sh", "-c", line]);
      const { commands, fault } = readShellLine(line, ["/a"], "/home/person");
      expect([fault, commands.length]).toEqual([undefined, depth + 1]);
      expect(commands.at(-1).args.map(({ value }) => value)).toEqual(words);
    }),
    { seed: 6, numRuns: 300 },
  );
});

test("no text makes the engine fault", () => {
  const { check } = judging("level: strict");
  const piece = fc.constantFrom(
    ...`rm -rf sh -c xargs cd env git curl -d @ [ ] ( ) { } , * ' " $( $A \` << < > | ; \\ ~ .. /`.split(" "),
    " ",
    " ",
    "\n",
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 20 }), (command) => {
      expect(check("Bash", { command }).reasons[0].rule).not.toBe("fail_closed");
    }),
    { seed: 6, numRuns: 1500 },
  );
});
