title: Review of the workshop lease
subtitle: What the tenant should know before signing
sections:
  - heading: The rent rises every year
    analysis: Clause 2 starts the rent at $1,850 a month and raises it by 3.5% a year.
    anchors: ["due on the first office day of the month", "It rises by 3.5% on each anniversary"]
  - heading: The heating is yours to fix
    analysis: Clause 5 leaves the tenant with the two costliest things in the unit.
    anchors: ["responsible for all other repairs, including the heating system and the roller door"]
  - heading: Leaving takes three months' notice
    analysis: Under clause 7 the tenant can leave only when a term closes. Miss the date, and the lease renews.
    anchors: ["at no other time, by giving the other party at least 90 days' written notice"]
