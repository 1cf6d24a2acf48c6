* A small production plan
NAME          PLAN
OBJSENSE
    MAX
ROWS
 N  profit
 N  safety
 L  wood
 G  orders
 E  cash
COLUMNS
    chairs    profit              30   safety              -2
    chairs    wood                 2   orders               1
    chairs    cash                 3
    tables    profit          1250.5   safety            0.25
    tables    wood                 5   orders               1
    crédit    profit            -0.1   cash                -1
RHS
    RHS       wood             12000   orders              10
    RHS       cash                -4
BOUNDS
 UP BND       chairs              40
 LO BND       tables             1.5
 FR BND       crédit
ENDATA
