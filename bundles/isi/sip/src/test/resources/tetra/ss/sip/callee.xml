<?xml version="1.0" encoding="UTF-8"?>
<scenario name="901-2 accepts a signalling connection">
  <recv request="INVITE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=sipp
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: 0
  ]]></send>
  <recv request="ACK"/>
  <recv request="INFO"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: 0
  ]]></send>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: 0
  ]]></send>
</scenario>
