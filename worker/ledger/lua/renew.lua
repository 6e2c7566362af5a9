-- ARGV: lease, then the holders that are alive.
for i = 2, #ARGV do
  call('ZADD', LEASES, 'XX', now + ARGV[1], ARGV[i])
  call('ZADD', LATER_LEASES, 'XX', now + ARGV[1], ARGV[i])
end
