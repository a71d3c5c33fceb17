# /fork_under_lock
