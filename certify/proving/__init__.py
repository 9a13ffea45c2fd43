"""The one path from a question to checked certificates, which `prove` and `sharp` both take.

    request = parse_request(...)                # request.py: one frozen object
    method = choose_method(request)             # choose.py: decided once, before any search
    outcomes = method.search(runner)            # methods/: a RangeOutcome (outcome.py) for each range
    write_results(request, rule, outcomes)      # results.py: names the files and builds the result

`sharp` asks the same method to enclose the worst-case share instead, in constant.py.
"""
