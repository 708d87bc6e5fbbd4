sources += files(
  'hw-comparison.c',
  'hw-explore-page.c',
  'hw-measures-card.c',
  'hw-optimize-page.c',
  'hw-over-time-page.c',
  'hw-page.c',
  'hw-paper-page.c',
  'hw-playback.c',
  'hw-replay-page.c',
  'hw-results-page.c',
  'hw-run-text.c',
  'hw-simulate-page.c',
)
