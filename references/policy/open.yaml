# Level open adds no rule. What the policy's own lists and rules would have stopped is recorded, and goes on.
name: open
