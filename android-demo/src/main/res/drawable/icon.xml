<?xml version="1.0" encoding="utf-8"?>
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="48dp" android:height="48dp" android:viewportWidth="48" android:viewportHeight="48">
  <path android:fillColor="#2E7D32" android:pathData="M4,4h40v40h-40z"/>
  <path android:fillColor="#FFFFFF" android:pathData="M18,13l18,11l-18,11z"/>
</vector>
