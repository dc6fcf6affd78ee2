title: Retries
persona: bug-fixer
focus: retries
steps:
  - file: src/payments.js
    symbol: charge
    description: A failed payment is tried again at once, with no pause.
  - file: src/payments.js
    quote: attempt === ATTEMPTS
    description: Only the last error reaches the caller. Log the earlier ones to see why they failed.
