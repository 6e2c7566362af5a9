-- ARGV: the backlog limit, the memory limit and the retention, for producers to keep to.
call('HSET', LIMITS, 'backlog', ARGV[1], 'memory', ARGV[2], 'retention', ARGV[3])
