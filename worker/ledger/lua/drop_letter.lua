-- ARGV: a dead letter's id. Returns whether there was one.
return call('UNLINK', LETTER .. ARGV[1]) + call('ZREM', DEAD, ARGV[1])
