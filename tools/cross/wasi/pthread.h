// Abseil includes this, and the parts that we use need none of it.
