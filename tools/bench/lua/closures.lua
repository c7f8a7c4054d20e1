local function fibk(n, k)
  if n < 2 then return k(n) end
  return fibk(n - 1, function(a)
    return fibk(n - 2, function(b) return k(a + b) end)
  end)
end
print(fibk(32, function(v) return v end))
