-- ARGV: a layout's name. Returns its current version's content, in one step, since a replaced one may go at once.
local version = call('HGET', LAYOUTS, ARGV[1])
return version and call('GET', LAYOUT .. version)
