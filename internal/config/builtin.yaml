# The built-in profiles. The first gives every setting, and so names the findings.
atomvet:
  profiles:
    reduction:
      description: Lipton's reduction alone; pure claims are checked but give no discount
      techniques:
        pure-blocks: false
        unstable-variables: false
        retry-loops: false
        wait-loops: false
        windows: false
        plain-cas: false
        local-conditions: false
        working-copies: false
        reentry: false
        causal: false
      findings:
        not-atomic: error
        wrong-mover: error
        not-pure: error
        unguarded-access: error
        missing-lock: error
        lock-misuse: warning
        never-terminates: warning
        data-race: off
        stale-read: {cap: off, go: error}
        bad-ignore: warning
      expect-atomic: nothing
      limits:
        derived-facts: 10000000
        total-facts: 200000000
        explore-states: 1000000
        causal-states: 1000000

    purity:
      description: reduction, with pure blocks and unstable variables
      extends: reduction
      techniques:
        pure-blocks: true
        unstable-variables: true

    default:
      description: purity, with retry loops, wait loops and non-blocking code
      extends: purity
      techniques:
        retry-loops: true
        wait-loops: true
        windows: true
        plain-cas: true
        local-conditions: true
        working-copies: true
        reentry: true

    causal:
      description: default, then a search for a causal proof of each claim still unproved
      extends: default
      techniques:
        causal: true

    strict:
      description: default, with no abstract proofs, and data races as errors
      extends: default
      techniques:
        pure-blocks: false
        unstable-variables: false
      findings:
        data-race: error
