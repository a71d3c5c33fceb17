# yaml-language-server: $schema=internal/config/schema.json
#
# An example configuration. Copy what you need into .atomvet.yaml at the root of your project.
# The profile "example" names a rule file of this repository, so leave that out.
# `atomvet profiles NAME` prints a profile with all that it inherits; docs/profiles.md is the reference.
atomvet:
  # The profile to use when --profile is absent.
  profile: default

  profiles:
    ci:
      description: no abstract proofs, and every warning fails the build
      extends: strict
      findings:
        lock-misuse: error
        never-terminates: error
        bad-ignore: error

    example:
      description: shows every setting
      # Mappings merge with those inherited, lists grow, and single values are replaced.
      extends: default

      techniques:
        pure-blocks: true        # a checked pure block is a both-mover (an abstract proof)
        unstable-variables: true # so is an access to an unstable variable (an abstract proof)
        retry-loops: true        # only a retry loop's last iteration counts
        wait-loops: true         # `while (c) wait(l);` is part of the acquire before it
        windows: true            # nobody writes between an LL and its successful SC or VL
        plain-cas: true          # a later CAS confirms an earlier read
        local-conditions: true   # a test shows that a value that was read can never change again
        working-copies: true     # a thread's private copy of an object is local
        reentry: true            # synchronized on a lock already held is a both-mover
        causal: false            # search for a causal proof of what is still unproved

      # Each is error, warning, note or off. Only an error makes `check` exit 1.
      findings:
        not-atomic: error
        wrong-mover: error
        not-pure: error
        unguarded-access: error
        missing-lock: error
        lock-misuse: warning
        never-terminates: warning
        data-race: warning
        stale-read: {cap: warning, go: error}
        bad-ignore: warning
        fork-under-lock: note # derived by the rule file below

      # What to trust about functions that have no body. The most exact pattern wins.
      externals:
        "log_*": {atomicity: both-mover, pure: true}
        log_flush: atomic

      # Variables and fields whose values do not matter to correctness.
      unstable: [hits, "Stats.*"]

      # The functions of a library that threads may call. Without this, all that are not private.
      entry-points: [deposit, "withdraw*", "api_*"]

      # What must be atomic without an annotation: nothing, entry-points or synchronized.
      expect-atomic: entry-points

      # Globs, read as in .gitignore and relative to this file.
      include: [testdata]
      exclude: [testdata/go, "*.draft.cap"]

      # Your own Mangle rules, relative to this file.
      rules: [testdata/examples/fork_under_lock.mg]

      limits:
        derived-facts: 10000000 # by your own rules
        total-facts: 200000000  # by all rules, of one program
        explore-states: 1000000 # for each program
        causal-states: 1000000  # for each claim
