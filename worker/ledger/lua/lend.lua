-- ARGV: a name that begins with 'file-', and a layout. It is kept as a retired version, which requests may name.
call('SET', LAYOUT .. ARGV[1], ARGV[2])
call('ZADD', RETIRED, now, ARGV[1])
