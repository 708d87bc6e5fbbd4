i18n.gettext('highwater', preset: 'glib')

test('template', find_program('../build-aux/update-pot'), args: '--check', suite: 'po')
test(
  'german',
  find_program('check-translation'),
  args: files('de.po', 'highwater.pot'),
  suite: 'po',
)
