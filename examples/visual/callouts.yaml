annotations:
  - { box: [740, 356, 860, 396], label: Says what it does, draw_box: true }
  - { box: [821, 259, 860, 283], label: Free over €30 }
