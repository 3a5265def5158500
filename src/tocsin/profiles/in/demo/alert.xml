<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up. The Hindi, Maithili and Urdu are model-written and unreviewed. -->
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>IMD-DEMO-2025-06-10T15:00:00+05:30</identifier>
  <sender>IMD</sender>
  <sent>2025-06-10T15:00:00+05:30</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <note>Made up for the demo. There is no storm.</note>
  <info>
    <language>en-US</language>
    <category>Met</category>
    <event>Thunderstorm with Lightning</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>tocsin:messageType</valueName><value>thunderstorm.lightning</value></eventCode>
    <expires>2025-06-10T18:00:00+05:30</expires>
    <headline>Lightning within the hour: go indoors now</headline>
    <instruction>Keep away from trees, poles and water.</instruction>
    <parameter><valueName>probability</valueName><value>Very Likely</value></parameter>
    <parameter><valueName>spatialDistribution</valueName><value>Many Places</value></parameter>
    <area><areaDesc>Buxar</areaDesc><geocode><valueName>DEMO</valueName><value>BR-BUXAR</value></geocode></area>
    <area><areaDesc>Saran</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SARAN</value></geocode></area>
    <area><areaDesc>Vaishali</areaDesc><geocode><valueName>DEMO</valueName><value>BR-VAISHALI</value></geocode></area>
    <area><areaDesc>Samastipur</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SAMASTIPUR</value></geocode></area>
  </info>
  <info>
    <language>hi</language>
    <category>Met</category>
    <event>वज्रपात</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>tocsin:messageType</valueName><value>thunderstorm.lightning</value></eventCode>
    <expires>2025-06-10T18:00:00+05:30</expires>
    <headline>वज्रपात का खतरा: तुरंत पक्के मकान में जाएँ</headline>
    <instruction>पेड़, खंभे और पानी से दूर रहें।</instruction>
    <parameter><valueName>probability</valueName><value>Very Likely</value></parameter>
    <parameter><valueName>spatialDistribution</valueName><value>Many Places</value></parameter>
    <area><areaDesc>बक्सर</areaDesc><geocode><valueName>DEMO</valueName><value>BR-BUXAR</value></geocode></area>
    <area><areaDesc>सारण</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SARAN</value></geocode></area>
    <area><areaDesc>वैशाली</areaDesc><geocode><valueName>DEMO</valueName><value>BR-VAISHALI</value></geocode></area>
    <area><areaDesc>समस्तीपुर</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SAMASTIPUR</value></geocode></area>
  </info>
  <info>
    <language>mai</language>
    <category>Met</category>
    <event>ठनका</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>tocsin:messageType</valueName><value>thunderstorm.lightning</value></eventCode>
    <expires>2025-06-10T18:00:00+05:30</expires>
    <headline>ठनका खसबाक खतरा: तुरंत पक्का घरमे जाउ</headline>
    <instruction>गाछ, खंभा आ पानिसँ दूर रहू।</instruction>
    <parameter><valueName>probability</valueName><value>Very Likely</value></parameter>
    <parameter><valueName>spatialDistribution</valueName><value>Many Places</value></parameter>
    <area><areaDesc>बक्सर</areaDesc><geocode><valueName>DEMO</valueName><value>BR-BUXAR</value></geocode></area>
    <area><areaDesc>सारण</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SARAN</value></geocode></area>
    <area><areaDesc>वैशाली</areaDesc><geocode><valueName>DEMO</valueName><value>BR-VAISHALI</value></geocode></area>
    <area><areaDesc>समस्तीपुर</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SAMASTIPUR</value></geocode></area>
  </info>
  <info>
    <language>ur</language>
    <category>Met</category>
    <event>آسمانی بجلی</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>tocsin:messageType</valueName><value>thunderstorm.lightning</value></eventCode>
    <expires>2025-06-10T18:00:00+05:30</expires>
    <headline>بجلی گرنے کا خطرہ: فوراً پکے مکان میں جائیں</headline>
    <instruction>درختوں، کھمبوں اور پانی سے دور رہیں۔</instruction>
    <parameter><valueName>probability</valueName><value>Very Likely</value></parameter>
    <parameter><valueName>spatialDistribution</valueName><value>Many Places</value></parameter>
    <area><areaDesc>بکسر</areaDesc><geocode><valueName>DEMO</valueName><value>BR-BUXAR</value></geocode></area>
    <area><areaDesc>سارن</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SARAN</value></geocode></area>
    <area><areaDesc>ویشالی</areaDesc><geocode><valueName>DEMO</valueName><value>BR-VAISHALI</value></geocode></area>
    <area><areaDesc>سمستی پور</areaDesc><geocode><valueName>DEMO</valueName><value>BR-SAMASTIPUR</value></geocode></area>
  </info>
</alert>
