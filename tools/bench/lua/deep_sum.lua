local function depth(n)
  if n == 0 then return 0 end
  return (n + 1 - n) + depth(n - 1)
end
print(depth(10000000))
