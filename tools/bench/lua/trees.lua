local function grow(d)
  if d == 0 then return false end
  return {grow(d - 1), grow(d - 1)}
end
local function size(t)
  if not t then return 1 end
  return 1 + size(t[1]) + size(t[2])
end
local old = grow(19)
local function churn(n, total)
  if n == 0 then return total end
  return churn(n - 1, total + size(grow(16)))
end
print(churn(200, 0) + size(old))
