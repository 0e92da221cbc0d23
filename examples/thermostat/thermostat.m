|| A thermostat, as a function from the stream of sensor readings to the stream of commands.
|| Temperatures are in tenths of a degree.

%export control

|| The heater's power, in per cent, after each reading, to hold the given temperature.
control :: num -> [num] -> [num]
control wanted = regulate . map (wanted -) . smooth

|| The median of the last three readings, which ignores a single glitch of the sensor.
smooth :: [num] -> [num]
smooth [] = []
smooth (first : rest) = first : medians first first rest

medians :: num -> num -> [num] -> [num]
medians a b [] = []
medians a b (c : rest) = max2 (min2 a b) (min2 (max2 a b) c) : medians b c rest

|| Proportional and integral control. The integral is bounded, so that it cannot wind up.
regulate :: [num] -> [num]
regulate errors
  = map2 power errors (tl (scan accumulate 0 errors))
    where
    accumulate integral e = clamp 0 200 (integral + e)
    power e integral = clamp 0 100 (2 * e + integral div 2)

clamp :: num -> num -> num -> num
clamp low high = max2 low . min2 high
