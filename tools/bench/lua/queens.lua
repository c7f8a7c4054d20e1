local function safe(row, gap, placed)
  if not placed then return true end
  local other = placed[1]
  if other == row or other == row + gap or other == row - gap then return false end
  return safe(row, gap + 1, placed[2])
end
local function place(size, left, row, placed)
  if left == 0 then return 1 end
  if row > size then return 0 end
  return (safe(row, 1, placed) and place(size, left - 1, 1, {row, placed}) or 0)
    + place(size, left, row + 1, placed)
end
print(place(11, 11, 1, false))
