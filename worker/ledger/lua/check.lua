-- ARGV: this release's format version. Returns that of the data, which it becomes where there is none.
call('SET', FORMAT, ARGV[1], 'NX')
return call('GET', FORMAT)
