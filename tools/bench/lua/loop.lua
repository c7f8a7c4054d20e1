local function count(n, total)
  if n == 0 then return total end
  return count(n - 1, total + 2)
end
print(count(50000000, 0))
