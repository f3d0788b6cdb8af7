# Li, Wu and Zhao (2002): the four stages of the paper's Example 2.
notebook: li_wu_zhao
reproduce: true

target: 0.92
confidence: 0.9                          # γ
prior: [[1, 1], [4, 2], [1, 2], [2, 2]]  # [a, b] of each stage
trials: [9, 10, 12, 10]                  # n
successes: [6, 9, 11, 10]                # s
