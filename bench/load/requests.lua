-- Arguments: expected status, file of callers ("token customerNumber path" a line), mode, run id, requests sent so far,
-- and optionally a fixed rate per second. wrk.load.ts says what the modes are.
local threads = {}
local callers, prepared, mode, run, expected
sent, good, bad = 0, 0, 0

function setup(thread)
  table.insert(threads, thread)
end

-- A connection that is free takes the next moment of a fixed schedule, and waits for it.
local function pace(perSecond)
  local ffi = require('ffi')
  ffi.cdef('typedef struct { long seconds, micros; } moment; int gettimeofday(moment *now, void *zone);')
  local now, dueMs = ffi.new('moment'), nil
  return function()
    ffi.C.gettimeofday(now, nil)
    local nowMs = tonumber(now.seconds) * 1000 + tonumber(now.micros) / 1000
    dueMs = (dueMs or nowMs) + 1000 / perSecond
    return math.max(math.floor(dueMs - nowMs), 0)
  end
end

function init(args)
  delay = args[6] and pace(tonumber(args[6]))
  expected, mode, run, sent = tonumber(args[1]), args[3], args[4], tonumber(args[5])
  callers, prepared = {}, {}
  for line in io.lines(args[2]) do
    local token, number, path = line:match('^(%S*) (%S*) (%S*)$')
    table.insert(callers, { authorization = token ~= '' and 'Bearer ' .. token or nil, number = number, path = path })
  end
  if mode == 'get' then
    for index, caller in ipairs(callers) do
      prepared[index] = wrk.format('GET', wrk.path .. caller.path, { Host = wrk.headers.Host, Authorization = caller.authorization })
    end
  end
end

function request()
  sent = sent + 1
  if mode == 'get' then
    return prepared[sent % #prepared + 1]
  end
  local sender, receiver = math.random(2, #callers), 1
  if mode == 'refused' or (mode == 'regular' and sent % 20 == 0) then
    sender = 2
  end
  if mode == 'spread' or mode == 'regular' or (mode == 'mixed' and sent % 2 == 0) then
    receiver = (sender - 1 + math.random(#callers - 1)) % #callers + 1
  end
  local amount = mode == 'refused' and '5000000' or '1.25'
  return wrk.format('POST', nil, {
    Host = wrk.headers.Host,
    Authorization = callers[sender].authorization,
    ['Content-Type'] = 'application/json',
    ['Idempotency-Key'] = string.format('%08x-%s-%x', math.random(0x7fffffff), run, sent),
  }, '{"receiverCustomerNumber":"' .. callers[receiver].number .. '","amount":"' .. amount .. '","currency":"USD","description":"Lunch"}')
end

function response(status)
  if status == expected then
    good = good + 1
  else
    bad = bad + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get('bad') + errors.connect + errors.read + errors.write
  print(string.format('{"sent":%d,"good":%d,"failed":%d,"microseconds":%d,"p50Ms":%f,"p99Ms":%f}',
    threads[1]:get('sent'), threads[1]:get('good'), failed, summary.duration,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
