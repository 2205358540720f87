MAT101 1	{"Computer lab": 4}
PHY101 3	{"Great Hall": 2}
CSC101 6	{"Computer lab": 3}
PHY102 6	{"Great Hall": 1}
HIS101 6	{"Great Hall": 2}
ECO101 2	{"Great Hall": 2}
POL101 2	{"Great Hall": 1}
