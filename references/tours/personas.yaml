# Who a tour is for. The first persona with a phrase that matches the request is chosen, so the specific come first.
#
#   phrases   regular expressions, matched as whole words in any case
#   seeks     words that make a file more relevant when its path or one of its definitions starts with them
#   folders   how many folder stops map the repository
#   broad     the tour is of the whole repository, so only `focus` narrows it, and not the words of the request
#   shows     other stops: the manifest, the contributing guide, tests

default: new-joiner

personas:
  - name: pr-reviewer
    aliases: [pr-review, reviewer]
    phrases:
      [
        "prs?",
        "pull requests?",
        "merge requests?",
        '(?<!(issue|bug|ticket|incident) )#\d+',
        "review (this|my|the) (change|branch|diff)e?s?",
      ]
    depth: standard
    goal: Judge whether a change is right and safe to merge.
    cover: Why the change was made, what must stay true, the riskiest lines, and a checklist to close.
    avoid: Code that the change neither touches nor depends on.
    shows: [tests]

  - name: rca-investigator
    aliases: [rca]
    phrases:
      ["rca", "root[- ]cause", "incidents?", "outages?", "post-?mortem", "why did .{1,80} (break|fail|crash|go down)"]
    depth: standard
    goal: Explain how a failure came about.
    cover: Each link from cause to symptom, side effects, races, and what the logs and metrics would show.
    avoid: The path on which nothing goes wrong.
    seeks: [error, exception, retry, timeout, logg, metric, lock, queue]

  - name: bug-fixer
    aliases: [debugger]
    phrases: ["bugs?", "debugging", "(?<!(the|a|of|in) )debug", "regression"]
    depth: standard
    goal: Reach the faulty line quickly.
    cover: What the user does, the code that this triggers, where it can go wrong, and how to reproduce and test it.
    avoid: A survey of the design.
    seeks: [error, exception, valid, handler]
    shows: [tests]

  - name: external-contributor
    aliases: [contributor]
    phrases: ["contribut(ors?|ing|e)", "open[- ]source onboarding", "good first issue"]
    depth: quick
    goal: Make a first change without breaking anything.
    cover: Where it is safe to work, the conventions, how to run the tests, and the traps.
    avoid: Internals that a first change will not meet.
    broad: true
    folders: 1
    shows: [contributing, tests]

  - name: security-reviewer
    aliases: [security]
    phrases:
      [
        "security",
        'auth\w* (review|audit)',
        "trust boundar(y|ies)",
        "threat model",
        "vulnerabilit(y|ies)",
        "attack surface",
      ]
    depth: standard
    goal: See where untrusted input meets trusted code.
    cover: Sign-in and permissions, validation, the handling of secrets, and calls that input could abuse.
    avoid: Business rules with no bearing on trust.
    seeks: [auth, login, session, token, secret, password, crypt, permission, valid, sanit, csrf, cors, cookie, secur]

  - name: performance-optimizer
    aliases: [performance]
    phrases: ["perf(ormance)?", "bottlenecks?", "slow( paths?)?", "hot paths?", "latency"]
    depth: standard
    goal: Find where the time and the memory go.
    cover: The hot path, work repeated per item, input and output, and what is cached.
    avoid: Code that runs once.
    seeks: [cache, pool, query, batch, buffer, stream, worker, parallel, queue]

  - name: refactorer
    aliases: [refactor]
    phrases: ["refactor(ing|er)?", "safe to (extract|move|split|remove)", "decoupl(e|ing)", "untangle"]
    depth: standard
    goal: Restructure the code without changing what it does.
    cover: Seams, dependencies that are easy to miss, the most entangled parts, and a safe order of work.
    avoid: What the features are for.
    folders: 1
    shows: [tests]

  - name: test-writer
    aliases: [tester]
    phrases: ["coverage", '(add|write|adding|writing|missing) (\w+ )?tests?', "test (writer|gaps)", "untested"]
    depth: standard
    goal: Know which tests are worth adding, and where.
    cover: What each part promises, where it can be tested alone, and what no test checks yet.
    avoid: Details that a test should not depend on.
    shows: [tests]

  - name: api-consumer
    aliases: [api]
    phrases:
      [
        '(call|use|calling|using|consume|integrate with) (the|this|your|our) (\w+ )?(api|sdk|library)',
        "api (consumer|user)s?",
        "public (api|surface)",
      ]
    depth: standard
    goal: Call the code correctly from outside.
    cover: What is public, how callers identify themselves, and what each error means.
    avoid: How it works inside.
    seeks: [api, client, route, controller, endpoint, schema, error, auth]

  - name: architect
    aliases: [tech-lead, architecture]
    phrases: ["architect(ure|ural|s)?", "tech(nical)? leads?", "system design"]
    depth: deep
    goal: Understand the shape of the system and the reasons for it.
    cover: Where modules end, what was traded for what, how it is extended, and where the risk gathers.
    avoid: Reading line by line.
    broad: true
    folders: 3
    shows: [manifest]

  - name: new-joiner
    aliases: [onboarding, newcomer]
    phrases:
      [
        "onboard(ing)?",
        "new (joiner|hire|developer|engineer|team ?mate|to)s?",
        "newcomers?",
        "ramp(ing)?[- ]up",
        "get(ting)? started",
      ]
    depth: standard
    goal: Become useful in the first week.
    cover: The layout, how to build and run, what the product is for, and where one service ends.
    avoid: Advanced internals.
    broad: true
    folders: 2
    shows: [manifest, tests]

  - name: concept-learner
    aliases: [concept]
    phrases: ["concepts?", 'explain (the )?(\S+ ){0,3}pattern', "design patterns?", "teach me"]
    depth: standard
    goal: Learn one idea from a real use of it.
    cover: The idea, the code that carries it out, and why it was chosen here.
    avoid: Other ideas that happen to be nearby.

  - name: feature-explainer
    aliases: [feature]
    phrases: ["how .{1,80} works?", "features?", "end[- ]to[- ]end", "walk me through", "explain"]
    depth: standard
    goal: Follow one feature through every layer.
    cover: The way from the interface to storage, the flags that switch it, and its edge cases.
    avoid: Other features.

  - name: vibecoder
    aliases: [vibe]
    phrases: ["quick(ly)?", "vibes?( check)?", "vibecoder", "gist", "tl;?dr", "at a glance"]
    depth: quick
    goal: Get a feel for the code in five minutes.
    cover: Where it starts, the way of one request, and the few modules that matter.
    avoid: Depth and edge cases.

# Words in a request that set the depth, whatever the persona.
depths:
  deep: ["deep(ly)?", "thorough(ly)?", "in[- ]depth", "detailed", "comprehensive"]
  quick: ["quick(ly)?", "short", "brief(ly)?", "gist", "tl;?dr"]

# The least and the most steps, by the number of files in the repository.
steps:
  - { files_from: 300, quick: [5, 8], standard: [12, 15], deep: [14, 18] }
  - { files_from: 80, quick: [5, 8], standard: [10, 13], deep: [14, 18] }
  - { files_from: 20, quick: [5, 8], standard: [8, 11], deep: [11, 15] }
  - { files_from: 0, quick: [5, 8], standard: [5, 8], deep: [7, 10] }

# Words of a request that name no part of the code.
filler: >-
  about across add after all and any app are around back before between break can check code codebase could cover
  create dive does explain file files find flow for from generate get give happens has have help here how include
  into its just lead like main make most need new not one only our out over overview path please project repo
  repository review should show some someone source step steps system team tell that the their them then this
  through tour tours understand use used uses using walk walkthrough want was what when where which who why will with
  work works would write you your
